"""Saving a run under a short link, and what a chat shows for a run's link."""
