"""Plays the types of worker that are files in `simcore/workers`, or a user's."""
