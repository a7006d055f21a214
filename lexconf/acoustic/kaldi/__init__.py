"""Kaldi GMM models, as text or binary, and the zips of the Montreal Forced Aligner."""
