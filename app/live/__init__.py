"""`/`, `/compare` and `/r/ID`: runs played live, with their editor, sharing and saving."""
