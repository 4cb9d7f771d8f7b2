"""The requests of the lecturer's debrief."""

from flask import Flask


def register(server: Flask) -> None:
    """Add the routes."""
