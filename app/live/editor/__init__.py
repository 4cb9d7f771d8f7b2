"""The panel beside the player: settings, lanes and what-if."""
