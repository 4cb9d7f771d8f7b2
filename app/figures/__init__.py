"""Plotly figures, built as plain data."""
