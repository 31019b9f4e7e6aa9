"""LRTC-TNN, from Chen, Yang and Sun (2020), "A nonconvex low-rank tensor completion model for spatiotemporal
traffic data imputation", Transportation Research Part C 117."""

import numpy as np
from kinds import Floats


def shrink(matrix: Floats, threshold: float, spared: int) -> Floats:
    """Lowers every singular value by the threshold, but for the leading `spared`."""
    if matrix.shape[0] > matrix.shape[1]:
        return shrink(matrix.T, threshold, spared).T
    # The Gram matrix of a wide unfolding is far cheaper than its SVD.
    energies, vectors = np.linalg.eigh(matrix @ matrix.T)
    values, vectors = np.sqrt(np.maximum(energies[::-1], 1e-30)), vectors[:, ::-1]
    gains = np.maximum(1 - threshold / values, 0)
    gains[:spared] = gains[:spared] > 0
    kept = gains > 0
    return (vectors[:, kept] * gains[kept]) @ (vectors[:, kept].T @ matrix)


def complete(given: Floats, theta: float, rho: float, iterations: int = 200, tolerance: float = 1e-4) -> Floats:
    holes = np.isnan(given)
    filled = np.where(holes, 0, given)
    order, size = given.ndim, np.linalg.norm(filled)
    duals = np.zeros((order, *given.shape))
    parts = np.zeros_like(duals)
    estimate = filled
    for _ in range(iterations):
        rho = min(rho * 1.05, 1e5)
        for axis, length in enumerate(given.shape):
            moved = np.moveaxis(filled - duals[axis] / rho, axis, 0)
            shrunk = shrink(moved.reshape(length, -1), 1 / (order * rho), int(np.ceil(theta * length)))
            parts[axis] = np.moveaxis(shrunk.reshape(moved.shape), 0, axis)
        filled = np.where(holes, (parts + duals / rho).mean(0), filled)
        duals += rho * (parts - filled)
        previous, estimate = estimate, parts.mean(0)
        if estimate.any() and np.linalg.norm(estimate - previous) < tolerance * size:
            break
    return np.where(holes, estimate, given)
