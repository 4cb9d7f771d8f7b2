"""The paper's experiments again: its 90 settings, and a test of each of its 16 claims."""
