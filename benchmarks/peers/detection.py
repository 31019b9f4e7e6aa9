#!/usr/bin/env python3
"""Puts sensor faults into real tables, and prints how many the lowrank command finds, by kind and length, in Markdown.

    pip install numpy pandas
    python3 benchmarks/peers/detection.py --data DIR [--rounds N] [WORD ...]

DIR holds series/NAME.npz, each with the array `values` of times by series.
"""

import argparse
import subprocess
import tempfile
from collections import defaultdict
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
from kinds import Floats
from numpy.typing import NDArray

COMMAND = Path(__file__).resolve().parents[2] / "apps/cli/bin/lowrank.js"
# A file's name, and the minutes between its rows.
TABLES = {"beijing_pm25": 60, "italy_air": 60, "transformer": 60, "chlorine": 5, "rivers": 30}
ROWS = 2500
LENGTHS = (6, 24, 72)
REPLACED, KEPT = 2, 3

# From the true readings, the one before them, the series' standard deviation, and random numbers.
FAULTS: dict[str, Callable[[Floats, float, float, np.random.Generator], Floats]] = {
    "Ten times too large": lambda true, last, spread, rng: 10 * true,
    "60% too large": lambda true, last, spread, rng: 1.6 * true,
    "Dead, at zero": lambda true, last, spread, rng: 0 * true,
    "Stuck at its last value": lambda true, last, spread, rng: 0 * true + last,
    "Shifted by 2 σ": lambda true, last, spread, rng: true + 2 * spread,
    "Drifting to 3 σ": lambda true, last, spread, rng: true + 3 * spread * np.arange(1, len(true) + 1) / len(true),
    "Noise of 1 σ": lambda true, last, spread, rng: true + spread * rng.standard_normal(len(true)),
    "Lone spike of 3 σ": lambda true, last, spread, rng: true + 3 * spread,
}


def status_of(values: Floats, minutes: int) -> NDArray[np.int64]:
    times = pd.date_range("2024-01-01", periods=len(values), freq=f"{minutes}min", name="time")
    with tempfile.TemporaryDirectory() as name:
        table, out = Path(name) / "table.csv", Path(name) / "out"
        pd.DataFrame(values, times).add_prefix("x").to_csv(table, float_format="%.6g")
        subprocess.run(
            ["node", COMMAND, "clean", table, "--out", out, "--write=status"], check=True, capture_output=True
        )
        return pd.read_csv(out / "status.csv", index_col=0).to_numpy()


def damage(truth: Floats, length: int, rng: np.random.Generator) -> tuple[Floats, dict[str, tuple[slice, int]]]:
    """One fault of each kind, each in its own part of the record and in a random series, and where they are."""
    given, places, part = truth.copy(), {}, len(truth) // len(FAULTS)
    for n, kind in zip(rng.permutation(len(FAULTS)), FAULTS, strict=True):
        count = 1 if "spike" in kind else length
        for _ in range(100):
            start, column = n * part + rng.integers(1, part - count), rng.integers(truth.shape[1])
            rows = slice(start, start + count)
            if not np.isnan(truth[start - 1 : start + count, column]).any():
                spread = float(np.nanstd(truth[:, column]))
                given[rows, column] = FAULTS[kind](truth[rows, column], truth[start - 1, column], spread, rng)
                places[kind] = rows, int(column)
                break
    return given, places


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("words", nargs="*", help="tables")
    parser.add_argument("--data", type=Path, required=True)
    parser.add_argument("--rounds", type=int, default=2)
    options = parser.parse_args()
    outcomes: dict[tuple[str, int], list[tuple[bool, bool]]] = defaultdict(list)
    print("| Undamaged table | Replaced | Listed |\n| --- | --- | --- |")
    for seed, (name, minutes) in enumerate(TABLES.items()):
        if options.words and name not in options.words:
            continue
        truth = np.load(options.data / "series" / f"{name}.npz")["values"][-ROWS:].astype(float)
        own = status_of(truth, minutes)[~np.isnan(truth)]
        print(f"| {name}, {truth.shape[1]} series | {np.mean(own == REPLACED):.2%} | {np.mean(own == KEPT):.2%} |")
        rng = np.random.default_rng(seed)
        for length in LENGTHS * options.rounds:
            given, places = damage(truth, length, rng)
            status = status_of(given, minutes)
            for kind, place in places.items():
                marks = status[place]
                outcomes[kind, length].append(
                    (np.mean(marks == REPLACED) >= 0.5, np.isin(marks, (REPLACED, KEPT)).mean() >= 0.5)
                )
    print("\n| Fault |", " | ".join(f"{length} steps" for length in LENGTHS), "|\n|" + " --- |" * (1 + len(LENGTHS)))
    for kind in FAULTS:
        groups = [outcomes[kind, length] for length in LENGTHS]
        groups = [sum(groups, [])] if "spike" in kind else groups
        print(f"| {kind} |", " | ".join("{:.0%} ({:.0%})".format(*np.mean(group, 0)) for group in groups), "|")


if __name__ == "__main__":
    main()
