"""The requests of the lecturer's stage."""

from flask import Flask


def register(server: Flask) -> None:
    """Add the routes."""
