"""Pronunciation dictionaries."""
