"""The advisor (an extension): the cheapest master's settings that keep errors under a target."""
