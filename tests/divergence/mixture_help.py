"""Small models, and plain versions of the formulas that share no code with the package."""

import dataclasses

import numpy as np
from scipy.special import logsumexp

from lexconf.acoustic.from_arrays import model_from_arrays
from lexconf.acoustic.model import Stream
from lexconf.divergence.mixture import Mixture


def random_mixture(random, size, n_dimensions, spread=1.5):
    shape = (size, n_dimensions)
    weights = random.uniform(0.2, 1, size)
    return Mixture(weights, random.normal(0, spread, shape), random.uniform(0.5, 2, shape))


def small_model(kind, *, seed=0, dimensions=(2, 1), size=3):
    """Six states that have a codebook each, share two, or share one. Some weights are 0."""
    codebooks = {"continuous": [3, 1, 0, 2, 5, 4], "tied": [1, 0, 1, 0, 0, 1], "semi": [0] * 6}
    codebooks = np.array(codebooks[kind])
    random = np.random.default_rng(seed)
    streams = []
    for n_dimensions in dimensions:
        shape = (codebooks.max() + 1, size, n_dimensions)
        weights = random.uniform(0.05, 1, (6, size))
        weights[2, 1:2] = 0
        weights /= weights.sum(axis=1, keepdims=True)
        streams.append(Stream(random.normal(0, 1, shape), random.uniform(0.7, 1.5, shape), weights))
    base = model_from_arrays({"sil": [0], "a": [1, 2], "b": [3, 4, 5]}, np.eye(6), 1)
    return dataclasses.replace(base, streams=tuple(streams), codebooks=codebooks)


def parts(mixture):
    """(weight, (mean, variance)) of each Gaussian that counts."""
    triples = zip(mixture.weights, mixture.means, mixture.variances, strict=True)
    return [(weight, (mean, variance)) for weight, mean, variance in triples if weight > 0]


def log_density(mixture, points):
    logs = [
        np.log(w) - 0.5 * ((points - m) ** 2 / v + np.log(2 * np.pi * v)).sum(axis=-1)
        for w, (m, v) in parts(mixture)
    ]
    return logsumexp(logs, axis=0)


def integrated(f, g, n=201):
    """KL, -log B and -log(2 · Bayes error), on a grid in one or two dimensions."""
    n_dimensions = f.means.shape[1]
    axis, step = np.linspace(-14, 14, n if n_dimensions == 2 else 4001, retstep=True)
    grid = np.stack(np.meshgrid(*[axis] * n_dimensions), axis=-1)
    log_f, log_g, cell = log_density(f, grid), log_density(g, grid), step**n_dimensions
    return {
        "kl": (np.exp(log_f) * (log_f - log_g)).sum() * cell,
        "bhattacharyya": -np.log(np.exp((log_f + log_g) / 2).sum() * cell),
        "bayes": -np.log(np.exp(np.minimum(log_f, log_g)).sum() * cell),
    }


def gaussian_kl(f, g):
    (m, u), (n, v) = f, g
    return 0.5 * (np.log(v / u) + (u + (m - n) ** 2) / v - 1).sum()


def gaussian_bhattacharyya(f, g):
    (m, u), (n, v) = f, g
    return ((m - n) ** 2 / (4 * (u + v)) + 0.5 * np.log((u + v) / (2 * np.sqrt(u * v)))).sum()


def plain_variational_kl(f, g):
    def near(a, mixture):
        return np.log(sum(w * np.exp(-gaussian_kl(a, b)) for w, b in parts(mixture)))

    return sum(w * (near(a, f) - near(a, g)) for w, a in parts(f))


def plain_matching_kl(f, g):
    return sum(w * min(gaussian_kl(a, b) + np.log(w / v) for v, b in parts(g)) for w, a in parts(f))


def plain_unscented_kl(f, g):
    total, d = 0, f.means.shape[1]
    for weight, (mean, variance) in parts(f):
        steps = np.diag(np.sqrt(d * variance))
        points = np.vstack([mean + steps, mean - steps])
        total += weight * (log_density(f, points) - log_density(g, points)).mean()
    return total


def plain_do_bound(f, g):
    crossed = sum(w * v * gaussian_kl(a, b) for w, a in parts(f) for v, b in parts(g))
    paired = 0
    for i in np.flatnonzero(f.weights):
        if i >= len(g.weights) or g.weights[i] == 0:
            return crossed
        between = gaussian_kl((f.means[i], f.variances[i]), (g.means[i], g.variances[i]))
        paired += f.weights[i] * (np.log(f.weights[i] / g.weights[i]) + between)
    return min(paired, crossed)


def plain_variational_bhattacharyya(f, g):
    """Chen's eq. 9 to 11 as they are written."""
    pi, omega = (np.array([w for w, _ in parts(each)]) for each in (f, g))
    b = np.exp([[-gaussian_bhattacharyya(x, y) for _, y in parts(g)] for _, x in parts(f)])
    psi = np.ones_like(b) / len(pi)
    for _ in range(300):
        phi = psi * omega * b**2
        phi /= phi.sum(axis=1, keepdims=True)
        psi = phi * pi[:, None] * b**2
        psi /= psi.sum(axis=0)
    return -np.log((np.sqrt(phi * psi * np.outer(pi, omega)) * b).sum())


def plain_overlap_cosine(f, g):
    def product(x, y):
        terms = ((w * v, gaussian_bhattacharyya(a, b)) for w, a in parts(x) for v, b in parts(y))
        return sum(np.sqrt(weight) * np.exp(-distance) for weight, distance in terms)

    return -np.log(product(f, g) / np.sqrt(product(f, f) * product(g, g)))
