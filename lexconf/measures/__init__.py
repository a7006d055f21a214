"""Distances between pronunciations, behind one small interface."""
