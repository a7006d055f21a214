"""Divergences between Gaussians and mixtures, and cached tables of them between tied states."""
