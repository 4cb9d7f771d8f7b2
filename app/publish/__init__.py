"""The course as static files, for a lecturer who has no server."""
