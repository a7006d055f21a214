"""Rules, settings and baselines."""
