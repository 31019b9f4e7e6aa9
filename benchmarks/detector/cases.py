"""Tables whose readings are labelled: by those who run the sensors, or because the faults were put in here."""

from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
UNKNOWN, SOUND, FAULT, EVENT = -1, 0, 1, 2
KINDS = ("unit", "gain", "zero", "stuck", "shift", "drift", "noise", "swap", "spike")
MOST_SERIES, MOST_STEPS, COPIES = 24, 2400, 4


@dataclass(frozen=True)
class Case:
    #: Cases of one source are left out together.
    source: str
    is_real: bool
    #: Steps x series.
    given: Floats
    label: NDArray[np.int_]
    names: list[str]
    steps_a_day: int


def labelled(folder: Path) -> Iterator[Case]:
    """Each .npz has `given`, `label`, `names` and `times`."""
    for path in sorted(folder.glob("*.npz")):
        data = np.load(path)
        step = np.median(np.diff(data["times"].astype("datetime64[m]")).astype(int))
        yield Case(
            path.stem, True, data["given"].astype(float), data["label"], list(map(str, data["names"])), int(1440 / step)
        )


def with_fault(
    kind: str, readings: Floats, other: Floats, last: float, spread: float, rng: np.random.Generator
) -> Floats:
    sign = rng.choice([-1, 1, 1])
    faults = {
        "unit": readings * rng.choice([10, 10, 0.1]),
        "gain": readings * rng.uniform(1.4, 2),
        "zero": readings * 0,
        "stuck": readings * 0 + last,
        "shift": readings + sign * rng.uniform(1.5, 3) * spread,
        "drift": readings + sign * np.linspace(0, rng.uniform(2, 4) * spread, len(readings) + 1)[1:],
        "noise": readings + rng.normal(0, rng.uniform(0.7, 1.5) * spread, len(readings)),
        "swap": other,
    }
    return np.asarray(faults[kind])


def damaged(source: str, truth: Floats, steps_a_day: int, rng: np.random.Generator, names: list[str]) -> Case:
    """Some lasting faults of every kind, spikes in a few series, and holes."""
    steps, count = truth.shape
    given = truth.copy()
    for kind in rng.permutation(2 * KINDS)[: 3 + count]:
        series, other = rng.choice(count, 2, replace=count < 2)
        spread = float(np.nanstd(truth[:, series]))
        if kind == "spike":
            at = np.flatnonzero(rng.random(steps) < rng.choice([0.005, 0.02, 0.05]))
            given[at, series] += (
                rng.choice([-1, 1, 1], len(at)) * rng.uniform(1.7, 3, len(at)) * rng.choice([1, 2]) * spread
            )
            continue
        length = max(2, min(steps // 8, round(steps_a_day * np.exp(rng.uniform(np.log(1 / 8), np.log(3))))))
        start = int(rng.integers(1, steps - length))
        span = slice(start, start + length)
        given[span, series] = with_fault(
            kind, truth[span, series], truth[span, other], truth[start - 1, series], spread, rng
        )
        if kind == "swap":
            given[span, other] = truth[span, series]
    given = np.maximum(given, 0) if np.nanmin(truth) >= 0 and rng.random() < 0.7 else given
    given[np.isnan(truth) | (rng.random(truth.shape) < rng.choice([0.02, 0.05, 0.3]))] = np.nan
    return Case(source, False, given, np.where(given == truth, SOUND, FAULT), names, steps_a_day)


def injected(path: Path, steps_a_day: int, rng: np.random.Generator) -> Iterator[Case]:
    """From a table of steps x series, or an array of series x days x steps, or its transpose."""
    stored = np.load(path)
    whole = (stored[stored.files[0]] if path.suffix == ".npz" else stored).astype(float)
    if whole.ndim == 3:
        whole = whole.transpose(1, 2, 0) if whole.shape[0] == steps_a_day else whole
        whole = whole.reshape(len(whole), -1).T
    part = whole[:MOST_STEPS, :MOST_SERIES]
    yield Case(path.stem, False, part, np.full(part.shape, SOUND), [f"s{n}" for n in range(part.shape[1])], steps_a_day)
    for _ in range(COPIES):
        first = rng.integers(max(1, len(whole) - MOST_STEPS))
        part = whole[first : first + MOST_STEPS]
        part = part[:, rng.permutation(np.flatnonzero(np.isfinite(part).mean(0) > 0.5))[:MOST_SERIES]]
        yield damaged(path.stem, part, steps_a_day, rng, [f"s{n}" for n in range(part.shape[1])])


def wander(rng: np.random.Generator, steps: int, coefficient: float) -> Floats:
    kernel = np.sqrt(1 - coefficient**2) * coefficient ** np.arange(300)
    return np.convolve(rng.standard_normal(steps + 299), kernel, "valid")


def simulated(rng: np.random.Generator) -> Iterator[Case]:
    """What the real tables lack: a few calm probes, solar plants, rain with a drought, and meters with bursts."""
    for count in (1, 2, 3, 5, 8, 8):
        day, shared = np.sin(np.arange(900) * np.pi / 12), wander(rng, 900, 0.95)
        own = [0.5 * wander(rng, 900, 0.95) + rng.normal(0, 0.1, 900) for _ in range(count)]
        probes = np.column_stack([30 + rng.uniform(2, 5) * day + rng.uniform(1, 3) * shared + rest for rest in own])
        yield damaged("probes", probes.round(2), 24, rng, [f"probe {n}" for n in range(count)])
    for count in (2, 3, 4, 4, 6, 8):
        sun = np.clip(-np.cos(np.arange(960) * np.pi / 24), 0, None) * np.repeat(rng.uniform(0.3, 1.3, 20), 48)
        plants = [np.minimum(sun * (1 + 0.1 * wander(rng, 960, 0.8)), 1) * rng.integers(20, 100) for _ in range(count)]
        yield damaged("plants", np.column_stack(plants).round(2), 48, rng, [f"plant {n}" for n in range(count)])
    for count in (1, 2, 3, 4):
        wet = (wander(rng, 1400, 0.7) > 0.3) & (abs(np.arange(1400) - rng.integers(200, 1200)) > 90)
        rain = (wet[:, None] * rng.gamma(0.8, 3, (1400, count))).round(1)
        yield Case("gauges", False, rain, np.full(rain.shape, EVENT), [f"rain {n}" for n in range(count)], 24)
    for count in (1, 1, 2, 4):
        use = np.column_stack(
            [20 + 8 * np.sin(np.arange(1400) / 15.3) + 4 * wander(rng, 1400, 0.9) for _ in range(count)]
        )
        for start, meter in zip(rng.integers(0, 1395, 25 * count), rng.integers(0, count, 25 * count), strict=True):
            use[start : start + rng.integers(1, 7), meter] += rng.lognormal(4.7, 0.6)
        yield Case(
            "meters", False, use.clip(1).round(1), np.full(use.shape, EVENT), [f"energy {n}" for n in range(count)], 96
        )
