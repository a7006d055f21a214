"""The acoustic model, and one reader for each toolkit."""
