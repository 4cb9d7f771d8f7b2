"""Why a class turns a request down. The screens tell the causes apart by their statuses."""

from app.hosting.limits import RefusalError
from simcore.errors import quote

KEPT_DAYS = 7


class WrongCodeError(RefusalError):
    """No class has that code."""

    status = 404

    def __init__(self, code: str) -> None:
        super().__init__(f"No class has the code {quote(code)}. Check it against the screen.")


class ExpiredError(RefusalError):
    """The class has been deleted."""

    status = 410

    def __init__(self, code: str) -> None:
        super().__init__(
            f"Class {code} has expired. A class is deleted {KEPT_DAYS} days after it was made."
        )


class LockedError(RefusalError):
    """The class takes no new players."""

    status = 423

    def __init__(self) -> None:
        super().__init__("This class is locked. Ask the lecturer to unlock it, and try again.")


class NotYoursError(RefusalError):
    """The token is not the lecturer's, or not that of a seat."""

    status = 403


class NotNowError(RefusalError):
    """The class has moved on, has not got that far, or has reached a limit."""

    status = 409


class NotReadyError(RefusalError):
    """The class changed meanwhile. Nothing is wrong, so the status is no error's."""

    status = 202

    def __init__(self) -> None:
        super().__init__("The server is catching up with this class. Ask again in a moment.")


class AwaitingPhonesError(RefusalError):
    """An outage has just ended. The same request will work in a few seconds."""

    status = 202

    def __init__(self) -> None:
        super().__init__(
            "The connection is back. Waiting a few seconds for the phones to send their moves "
            "again, and then your press goes through."
        )


class NoDatabaseError(RefusalError):
    """Classes do not work just now."""

    status = 503

    def __init__(self, reason: str) -> None:
        super().__init__(f"This server cannot run classes just now, because {reason}.")
