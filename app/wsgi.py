"""The entry point for WSGI servers: `app.wsgi:server`."""

import sys

from app.dashboard import create_app
from simcore.errors import InputError

try:
    server = create_app().server
except InputError as error:  # in a setting or a rule file: the host needs no traceback
    sys.exit(str(error))
