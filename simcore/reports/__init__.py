"""Findings as cards of text, tables and figures: plain data for a page or a file to show."""
