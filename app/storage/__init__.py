"""Saved runs: the only thing that the server keeps."""
