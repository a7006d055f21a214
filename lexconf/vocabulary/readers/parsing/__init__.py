"""Parsers and guards that several formats share."""
