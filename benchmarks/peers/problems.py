"""The inputs of the comparison, each with its truth."""

import numpy as np


def tucker(rng, shape, rank, condition=5):
    array = np.zeros((rank,) * len(shape))
    array[(np.arange(rank),) * len(shape)] = np.geomspace(1, 1 / condition, rank)
    for length in shape:
        array = np.tensordot(array, np.linalg.qr(rng.standard_normal((length, rank)))[0], (0, 1))
    return array


def planted(shape, rank, outliers=0.0, size=1.0, observed=1.0):
    """Outliers are uniform up to `size` times the mean magnitude. Holes are NaN."""
    rng = np.random.default_rng(0)
    truth = tucker(rng, shape, rank)
    given = truth + (rng.random(shape) < outliers) * rng.uniform(-size, size, shape) * np.abs(truth).mean()
    given[rng.random(shape) > observed] = np.nan
    return given, lambda estimate: np.linalg.norm(estimate - truth) / np.linalg.norm(truth)


def hidden(path, share):
    """Real data with cells hidden at random, judged by the mean absolute error there."""
    truth = np.load(path).astype(float)
    mask = np.random.default_rng(0).random(truth.shape) < share
    return np.where(mask, np.nan, truth), lambda estimate: np.nanmean(np.abs(estimate - truth)[mask])
