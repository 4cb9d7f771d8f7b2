"""Plotly figures of runs and results, built as plain data. Imports no Dash."""
