"""Thin commands over the functions of the same names."""
