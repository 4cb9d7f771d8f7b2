"""`trustpool serve`: the dashboard on this machine."""

import errno
import os
import socket
import threading
import webbrowser
from typing import Annotated

import typer

from app.cli.interrupts import until_ctrl_c
from app.cli.options import NoCompileOption, RuleOption, use_rules
from app.cli.output import err, out
from simcore.errors import InputError, quote


def command(
    host: Annotated[
        str, typer.Option(metavar="H", help="The address to listen on; 0.0.0.0 lets others in.")
    ] = "127.0.0.1",
    port: Annotated[
        int | None,
        typer.Option(metavar="P", min=0, max=65_535, help="PORT or 8050; 0 picks a free one."),
    ] = None,
    no_browser: Annotated[
        bool, typer.Option("--no-browser", help="Do not open a browser.")
    ] = False,
    rules: RuleOption = None,
    no_compile: NoCompileOption = False,
) -> None:
    """Open the dashboard."""
    from app.hosting.logs import start_logging
    from app.hosting.settings import settings

    os.environ["WEB_CONCURRENCY"] = "1"
    os.environ.setdefault("TRUSTPOOL_LOG_LEVEL", "warning")
    start_logging(settings().log_level)
    use_rules(rules)
    with _listen(host, settings().port if port is None else port) as listener:
        _serve(listener, host, not no_browser)


def _listen(host: str, port: int) -> socket.socket:
    """Take the port before the slow start, so that a busy one is reported at once."""
    if not host.strip():  # which the system would take to mean every address
        raise InputError("is empty; give an address such as 127.0.0.1 or 0.0.0.0.", "--host")
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        code = getattr(error, "errno", None)
        if code in (errno.EADDRINUSE, errno.EACCES):
            why = "in use, perhaps by another Trustpool" if code == errno.EADDRINUSE else "reserved"
            message = f"{port} is {why}; give another port, or 0 for any free one."
            raise InputError(message, "--port") from None
        message = f"{quote(host)} is not an address of this machine; give 127.0.0.1 or 0.0.0.0."
        raise InputError(message, "--host") from None


def _serve(listener: socket.socket, host: str, open_browser: bool) -> None:
    from app.hosting.compiling import compile_in_background
    from app.hosting.laptop_server import laptop_server
    from app.hosting.memory import prepare_for_threads
    from app.hosting.warm_up import warm_up
    from app.site.assembly import create_app

    application = create_app().server
    prepare_for_threads()
    compile_in_background()
    threading.Thread(target=warm_up, args=[application], daemon=True).start()
    server = laptop_server(application, listener)
    address = _say_where(host, listener.getsockname()[1])
    err.print("Press Ctrl-C to stop it.")
    if open_browser:  # in a thread, since some browsers do not return until they are closed
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
    with until_ctrl_c():
        server.run()


def _say_where(host: str, port: int) -> str:
    """Print the addresses, and return the one for this computer's own browser."""
    from app.hosting.network import EVERY_ADDRESS, interfaces, origin_of
    from app.hosting.settings import url

    address = origin_of(EVERY_ADDRESS.get(host, host), port) + url("/")
    out.print(f"Trustpool is at {address}", soft_wrap=True)
    found = interfaces(host)
    for one in [one for one in found if not one.is_virtual] or found:
        theirs = origin_of(one.address, port) + url("/")
        out.print(f"Others on the network ({one.name}) can open {theirs}", soft_wrap=True)
    return address
