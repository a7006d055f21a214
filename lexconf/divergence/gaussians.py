"""Closed forms for diagonal Gaussians, each for every pair of two sets at once."""

import math

import numpy as np

from lexconf.arrays import Floats


def log_densities(means: Floats, variances: Floats, points: Floats) -> Floats:
    """(a, n) log density of a Gaussians, (a, d) each, at (n, d) points."""
    return density_terms(means, variances) @ point_terms(points)


def density_terms(means: Floats, variances: Floats) -> Floats:
    """(a, 2d + 1) coefficients of x², x and 1 in each Gaussian's log density."""
    means, variances = means.astype(np.float64), variances.astype(np.float64)
    constant = (means**2 / variances + np.log(2 * math.pi * variances)).sum(axis=1, keepdims=True)
    return np.hstack([-0.5 / variances, means / variances, -0.5 * constant])


def point_terms(points: Floats) -> Floats:
    """(2d + 1, n) the x², x and 1 that ``density_terms`` multiplies."""
    return np.vstack([points.T.astype(np.float64) ** 2, points.T, np.ones(len(points))])


def moment_terms(means: Floats, variances: Floats) -> Floats:
    """(a, 2d + 1) the mean of ``point_terms`` under each of a Gaussians."""
    return np.hstack([means**2 + variances, means, np.ones((len(means), 1))])


def entropies(variances: Floats) -> Floats:
    """(a,) in nats. KL(f‖g) is minus f's entropy, minus the mean of log g under f."""
    nats: Floats = 0.5 * np.log(2 * math.pi * math.e * variances).sum(axis=1)
    return nats


def kl_divergences(
    f_means: Floats, f_variances: Floats, g_means: Floats, g_variances: Floats
) -> Floats:
    """(a, b) KL(f‖g) in nats: minus f's entropy, minus the mean of log g under f."""
    moments = point_terms(f_means)
    moments[: f_means.shape[1]] += f_variances.T
    entropies = 0.5 * np.log(2 * math.pi * math.e * f_variances.astype(np.float64)).sum(axis=1)
    divergences: Floats = -entropies[:, None] - moments.T @ density_terms(g_means, g_variances).T
    return divergences
