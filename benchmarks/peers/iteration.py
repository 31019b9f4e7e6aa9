"""One iteration of Tucker robust PCA by ScaledGD (Dong, Tong, Ma and Chi 2023), written three ways."""

import time
from collections.abc import Callable
from typing import Any

import numpy as np
from kinds import Floats

#: NumPy or PyTorch, and an array of either.
Library = Any
Array = Any
Model = tuple[Array, list[Array]]
STEP, THRESHOLD = 0.25, 1e-4


def update(xp: Library, core: Array, factors: list[Array], first_gradient: Array, projected: Array) -> Model:
    """The scaled step, given D · restᵀ and U₀ᵀ · D for the clipped residual D, which hold all of the gradient."""
    first, second, third = factors
    by_third = projected @ third
    gradients = [
        first_gradient,
        xp.einsum("ajc,abc->jb", by_third, core),
        xp.einsum("abk,abc->kc", second.T @ projected, core),
    ]
    grams = [factor.T @ factor for factor in factors]
    weighted = [
        grams[1] @ core @ grams[2],
        (grams[0] @ core.reshape(len(core), -1)).reshape(core.shape) @ grams[2],
        grams[1] @ (grams[0] @ core.reshape(len(core), -1)).reshape(core.shape),
    ]
    patterns = ["abc,dbc->ad", "abc,adc->bd", "abc,abd->cd"]
    moved = [
        factor - STEP * gradient @ xp.linalg.inv(xp.einsum(pattern, core, other))
        for factor, gradient, other, pattern in zip(factors, gradients, weighted, patterns, strict=True)
    ]
    inverses = [xp.linalg.inv(gram) for gram in grams]
    scaled = inverses[1] @ (second.T @ by_third) @ inverses[2]
    return core - STEP * (inverses[0] @ scaled.reshape(len(core), -1)).reshape(core.shape), moved


def idiomatic(xp: Library, data: Array, core: Array, factors: list[Array]) -> Model:
    """As the paper writes it: the sparse part by soft thresholding, then the residual."""
    rest = (factors[1] @ core @ factors[2].T).reshape(len(core), -1)
    estimate = factors[0] @ rest
    misfit = data - estimate
    sparse = xp.sign(misfit) * xp.clip(xp.abs(misfit) - THRESHOLD, 0, None)
    residual = estimate + sparse - data
    projected = (factors[0].T @ residual).reshape(len(core), len(factors[1]), -1)
    return update(xp, core, factors, residual @ rest.T, projected)


def in_place(buffer: Floats) -> Callable[[Library, Array, Array, list[Array]], Model]:
    def iterate(xp: Library, data: Array, core: Array, factors: list[Array]) -> Model:
        rest = (factors[1] @ core @ factors[2].T).reshape(len(core), -1)
        np.matmul(factors[0], rest, out=buffer)
        np.subtract(buffer, data, out=buffer)
        np.clip(buffer, -THRESHOLD, THRESHOLD, out=buffer)
        projected = (factors[0].T @ buffer).reshape(len(core), len(factors[1]), -1)
        return update(xp, core, factors, buffer @ rest.T, projected)

    return iterate


def seconds_per_iteration(style: str, given: Floats, rank: int, iterations: int = 60) -> float:
    factors = []
    for axis in range(3):
        unfolded = np.moveaxis(given, axis, 0).reshape(given.shape[axis], -1)
        factors.append(np.ascontiguousarray(np.linalg.eigh(unfolded @ unfolded.T)[1][:, -rank:]))
    core = np.ascontiguousarray(np.einsum("ijk,ia,jb,kc->abc", given, *factors, optimize=True))
    data, xp = given.reshape(len(given), -1), np
    iterate = in_place(np.empty_like(data)) if style == "in place" else idiomatic
    if style == "torch":
        import torch

        xp = torch
        data, core, *factors = (torch.from_numpy(array) for array in (data, core, *factors))
    times = []
    for _ in range(iterations):
        start = time.perf_counter()
        core, factors = iterate(xp, data, core, factors)
        times.append(time.perf_counter() - start)
    return float(np.median(times))
