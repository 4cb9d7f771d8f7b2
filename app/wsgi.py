"""The entry point for WSGI servers: `app.wsgi:server`."""

from app.dashboard import create_app

server = create_app().server
