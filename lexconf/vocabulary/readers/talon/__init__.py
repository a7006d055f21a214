"""Talon's command files and lists."""
