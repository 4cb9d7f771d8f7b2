"""The entry point for programs that serve the dashboard themselves."""

from app.site.assembly import create_app, page_at

__all__ = ["create_app", "page_at"]
