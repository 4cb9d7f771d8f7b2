"""The entry point for WSGI servers: `app.wsgi:server`."""

from app.hosting.starting import exit_on_bad_input
from app.site.assembly import create_app

with exit_on_bad_input():
    server = create_app().server
