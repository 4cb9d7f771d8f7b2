"""The mechanism, compiled. Start reading at `round.py`."""
