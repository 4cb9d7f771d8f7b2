"""The dialog that turns an uploaded answer log into a run (an extension)."""

from app.live.log_upload.callbacks import register
from app.live.log_upload.form import panel

__all__ = ["panel", "register"]
