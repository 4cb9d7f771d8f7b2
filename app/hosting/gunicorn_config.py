"""gunicorn's configuration, which the Procfile names."""

from typing import Any

from app.hosting.connections import allow_more_files
from app.hosting.limits import MAX_REQUEST_LINE, THREADS
from app.hosting.logs import start_logging
from app.hosting.settings import settings
from app.hosting.starting import exit_on_bad_input

with exit_on_bad_input():
    _chosen = settings()
start_logging(_chosen.log_level)
allow_more_files()

# gunicorn itself binds to PORT on every interface, and to 127.0.0.1:8000 without it.
workers = _chosen.processes
worker_class = "gthread"
threads = THREADS
preload_app = True  # the processes then share one copy of the libraries and the engine
keepalive = 95  # Heroku's router reuses a connection for 90 s, and must never find it closed
graceful_timeout = 20  # Heroku kills whatever is left after 30 s
limit_request_line = MAX_REQUEST_LINE
control_socket_disable = True


def when_ready(arbiter: Any) -> None:
    """Runs once the port is open, so that a host sees us start, and before any worker exists."""
    from app.hosting.compiling import compile_now
    from app.hosting.memory import prepare_to_fork
    from app.hosting.warm_up import warm_up

    # A small host has no memory for a compiler beside a class.
    arbiter.log.info("Preparing the engine. It is compiled on a first start.")
    with exit_on_bad_input():
        compile_now()
        warm_up(arbiter.app.wsgi())
    prepare_to_fork()


def post_worker_init(worker: Any) -> None:
    """There is something left to compile only if the first try was stopped."""
    from app.hosting.compiling import compile_in_background

    compile_in_background()
