"""The inputs of the comparison, each with its truth."""

from pathlib import Path

import numpy as np
from kinds import Floats, Problem, Shape


def tucker(rng: np.random.Generator, shape: Shape, rank: int, condition: float = 5) -> Floats:
    array = np.zeros((rank,) * len(shape))
    array[(np.arange(rank),) * len(shape)] = np.geomspace(1, 1 / condition, rank)
    for length in shape:
        array = np.tensordot(array, np.linalg.qr(rng.standard_normal((length, rank)))[0], (0, 1))
    return array


def planted(shape: Shape, rank: int, outliers: float = 0, size: float = 1, observed: float = 1) -> Problem:
    """Outliers are uniform up to `size` times the mean magnitude. Holes are NaN."""
    rng = np.random.default_rng(0)
    truth = tucker(rng, shape, rank)
    given = truth + (rng.random(shape) < outliers) * rng.uniform(-size, size, shape) * np.abs(truth).mean()
    given[rng.random(shape) > observed] = np.nan
    return given, lambda estimate: float(np.linalg.norm(estimate - truth) / np.linalg.norm(truth))


def hidden(path: Path, share: float) -> Problem:
    """Real data with cells hidden at random, judged by the mean absolute error there."""
    truth = np.load(path).astype(float)
    mask = np.random.default_rng(0).random(truth.shape) < share
    return np.where(mask, np.nan, truth), lambda estimate: np.nanmean(np.abs(estimate - truth)[mask])
