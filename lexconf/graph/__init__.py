"""The confusion graph: clusters, alternatives and distinct sets."""
