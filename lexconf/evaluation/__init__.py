"""Scores of a measure against real recognition errors, and rates fitted to them."""
