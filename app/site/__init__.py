"""The one list of pages, and the frame around them."""
