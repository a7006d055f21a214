"""Distances between phrases, and the searches that run over a grammar's automaton."""
