#!/usr/bin/env python3
"""Hides cells of real tables, and prints how well the lowrank command and other imputers fill them, in Markdown.

    pip install numpy pandas scipy scikit-learn
    python3 benchmarks/peers/accuracy.py [--data DIR] [WORD ...]

The records come with scikit-learn. DIR holds series/NAME.npz, each with the array `values` of times by series.
The error is the mean absolute one, in standard deviations of each column. A peer's is that of its best setting.
"""

import argparse
import json
import subprocess
import tempfile
import warnings
from collections.abc import Callable, Iterator
from pathlib import Path

import imputers
import numpy as np
import pandas as pd
from kinds import Floats, Mask, Shape
from sklearn import datasets

COMMAND = Path(__file__).resolve().parents[2] / "apps/cli/bin/lowrank.js"
# A file's name, what it holds, and the minutes between its rows.
SERIES = [
    ("italy_air", "Air quality", 60),
    ("transformer", "Transformer", 60),
    ("weather", "Weather", 10),
    ("rivers", "Rivers", 30),
]
RECORDS = [
    ("Wine", datasets.load_wine),
    ("Breast cancer", datasets.load_breast_cancer),
    ("Digits", datasets.load_digits),
]
Hide = Callable[[Shape, np.random.Generator], Mask]


def scattered(shape: Shape, rng: np.random.Generator) -> Mask:
    return rng.random(shape) < 0.25


def outages(shape: Shape, rng: np.random.Generator) -> Mask:
    """Each series fails for 5 to 100 steps, about once in 200."""
    hidden = np.zeros(shape, bool)
    for row, column in np.argwhere(rng.random(shape) < 1 / 200):
        hidden[row : row + round(5 * 20 ** rng.random()), column] = True
    return hidden


def cases(data: Path | None) -> Iterator[tuple[str, Floats, Hide, int]]:
    """Records have no minutes between their rows."""
    if data:
        for name, title, minutes in SERIES:
            truth = np.load(data / "series" / f"{name}.npz")["values"].astype(float)
            yield from ((f"{title}, {hide.__name__}", truth, hide, minutes) for hide in (scattered, outages))
    for title, load in RECORDS:
        yield title, np.random.default_rng(1).permutation(load().data), scattered, 0


def ours(given: Floats, minutes: int) -> tuple[Floats, ...]:
    """The cleaned table, its bounds, and the error that the summary foresees for each column."""
    rows = len(given)
    index = (
        pd.date_range("2023-01-01", periods=rows, freq=f"{minutes}min")
        if minutes
        else [f"case {n * 37 % rows}" for n in range(rows)]
    )
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        pd.DataFrame(given, index).add_prefix("x").to_csv(
            folder / "table.csv", index_label="time" if minutes else "case", float_format="%.8f"
        )
        flags = ["--out", str(folder / "out"), "--quiet", "--write", "cleaned,lower,upper,summary"]
        subprocess.run(["node", COMMAND, "clean", folder / "table.csv", *flags], check=True, capture_output=True)
        tables = [
            pd.read_csv(folder / "out" / f"{part}.csv", index_col=0).to_numpy()
            for part in ("cleaned", "lower", "upper")
        ]
        foreseen = {
            entry["name"]: entry["holdoutError"]
            for entry in json.loads((folder / "out/summary.json").read_text())["series"]
        }
    return *tables, np.array([foreseen.get(f"x{column}", np.nan) for column in range(given.shape[1])])


def compare(title: str, truth: Floats, hide: Hide, minutes: int) -> list[str]:
    # A column that is nearly constant has no unit to measure errors in.
    truth = truth[:, (truth != np.nanmedian(truth, 0)).mean(0) > 0.1]
    hidden = hide(truth.shape, np.random.default_rng(2))
    given, scored = np.where(hidden, np.nan, truth), hidden & ~np.isnan(truth)
    centre, unit = np.nanmean(given, 0), np.nanstd(given, 0)

    def errors_of(filled: Floats) -> Floats:
        return np.where(scored, np.abs(filled - truth) / unit, np.nan)

    best: dict[str, tuple[float, str]] = {}
    peers = imputers.for_series if minutes else imputers.for_records
    for kind, name, filled in peers((given - centre) / unit, minutes and 1440 // minutes):
        best[kind] = min(best.get(kind, (np.inf, "")), (float(np.nanmean(errors_of(centre + unit * filled))), name))
    cleaned, lower, upper, foreseen = ours(given, minutes)
    errors = errors_of(cleaned)
    return [
        f"{title}, {len(truth):,} x {truth.shape[1]}",
        *(f"{error:.3g}" if kind == "simple" else f"{error:.3g}, {name}" for kind, (error, name) in best.items()),
        f"{np.nanmean(errors):.3g}",
        f"{np.nanmedian(foreseen / unit / np.nanmean(errors, 0)):.2f}",
        f"{((lower <= truth) & (truth <= upper))[scored].mean():.0%}",
    ]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("words", nargs="*")
    parser.add_argument("--data", type=Path)
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    header = ["Table", "Lines or medians", "scikit-learn", "Specialised", "lowrank", "Foreseen", "Covered"]
    print("|", " | ".join(header), "|\n|" + " --- |" * len(header))
    for case in cases(options.data):
        if not options.words or any(word in case[0] for word in options.words):
            print("|", " | ".join(compare(*case)), "|", flush=True)
