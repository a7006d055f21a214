"""Recordings: decoding them with PocketSphinx, and training a Sphinx model on them."""
