"""Plays any master but the paper's. Their rules are in `simcore/masters`."""
