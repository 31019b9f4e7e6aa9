"""The peers of the accuracy benchmark. Each takes standardised columns with NaN at holes, and yields its fills."""

from collections.abc import Iterator
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from kinds import Floats, Mask
from scipy import sparse
from scipy.sparse.linalg import LinearOperator, cg
from sklearn.ensemble import ExtraTreesRegressor, HistGradientBoostingRegressor
from sklearn.experimental import enable_iterative_imputer  # noqa: F401
from sklearn.impute import IterativeImputer, KNNImputer

#: The kind of peer, its name, and its fill.
Fills = Iterator[tuple[str, str, Floats]]


def lines(table: Floats) -> Floats:
    return pd.DataFrame(table).interpolate(limit_direction="both").to_numpy(copy=True)


def slope(terms: list[tuple[Any, Floats]], precision: Floats, holes: Mask, cells: Floats) -> Floats:
    misfits = (cells - sum(shift @ cells @ part for shift, part in terms)) @ precision
    return (misfits - sum(shift.T @ misfits @ part.T for shift, part in terms))[holes]


def curvature(terms: list[tuple[Any, Floats]], precision: Floats, holes: Mask, values: Floats) -> Floats:
    cells = np.zeros(holes.shape)
    cells[holes] = values
    return slope(terms, precision, holes, cells)


def autoregression(table: Floats, lags: list[int], rounds: int = 4) -> Floats:
    """Alternates a vector autoregression with the holes' mean under it. The rows before the first repeat it."""
    rows, holes, filled = len(table), np.isnan(table), lines(table)
    steps = np.arange(rows)
    shifts = [sparse.csr_array((np.ones(rows), (steps, np.maximum(steps - lag, 0))), (rows, rows)) for lag in lags]
    for _ in range(rounds):
        past = np.hstack([shift @ filled for shift in shifts])
        weights = np.linalg.solve(past.T @ past + 0.01 * np.eye(past.shape[1]), past.T @ filled)
        noise = np.cov((filled - past @ weights).T)
        precision = np.linalg.inv(noise * (1 + 1e-3 * np.eye(len(noise))))
        terms = list(zip(shifts, np.split(weights, len(lags)), strict=True))
        scales = sparse.diags_array(1 / np.diag(precision)[holes.nonzero()[1]])
        operator = LinearOperator(scales.shape, partial(curvature, terms, precision, holes))
        filled[holes] -= cg(operator, slope(terms, precision, holes, filled), M=scales, maxiter=100)[0]
    return filled


def with_trees(table: Floats, lags: list[int], day: int) -> Floats:
    """Boosted trees learn the autoregression's misfit where the table's holes are repeated a third further on."""

    def describe(given: Floats) -> Floats:
        base, frame = autoregression(given, lags), pd.DataFrame(given)
        others = [lines(given), frame.ffill(), frame.bfill(), *(np.roll(base, step, 0) for step in (1, -1, day, -day))]
        row, column = np.indices(given.shape)
        return np.dstack([base, row % day, column, *(np.asarray(other) - base for other in others)])

    holes = np.isnan(table)
    copies = [np.roll(holes, third * len(table) // 3, 0) & ~holes for third in (1, 2)]
    features = np.vstack([describe(np.where(copy, np.nan, table))[copy] for copy in copies])
    trees = HistGradientBoostingRegressor(loss="absolute_error", max_iter=150, random_state=0)
    trees.fit(features, np.hstack([table[copy] for copy in copies]) - features[:, 0])
    own = describe(table)
    filled = own[..., 0].copy()
    filled[holes] += trees.predict(own[holes])
    return filled


def for_series(table: Floats, day: int) -> Fills:
    yield "simple", "lines", lines(table)
    if table.shape[1] <= 12:
        beside = np.hstack([np.roll(table, step, 0) for step in (0, 1, -1)])
        yield "library", "IterativeImputer", IterativeImputer(max_iter=3).fit_transform(beside)[:, : table.shape[1]]
    for lags in ([1, 2], [1, 2, 3, day - 1, day, day + 1]):
        yield "special", "VAR", autoregression(table, lags)
        yield "special", "VAR and trees", with_trees(table, lags, day)


def for_records(table: Floats, _day: int) -> Fills:
    yield "simple", "medians", np.where(np.isnan(table), np.nanmedian(table, 0), table)
    yield "library", "IterativeImputer", IterativeImputer().fit_transform(table)
    for count in (3, 6, 12):
        yield "library", "KNNImputer", KNNImputer(n_neighbors=count, weights="distance").fit_transform(table)
    forest = ExtraTreesRegressor(30, max_features=0.5, random_state=0)
    yield "special", "missForest", IterativeImputer(forest, max_iter=2).fit_transform(table)
