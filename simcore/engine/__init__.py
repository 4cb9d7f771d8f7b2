"""The mechanism. It runs as plain Python, and Numba makes it fast. Start reading at `round.py`."""
