"""Lets `python -m app.cli` stand in for `trustpool`."""

from app.cli import main

if __name__ == "__main__":
    main()
