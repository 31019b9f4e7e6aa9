"""Counts the faults that were found, and the sound readings that were touched."""

import numpy as np
from cases import EVENT, FAULT, SOUND, Case, Floats
from numpy.typing import NDArray

LEGEND = "Replaced (at least listed). A fault is short up to 3 readings, and found if half of them are."
LONGEST_SHORT = 3


def tally(case: Case, replaced: NDArray[np.bool_], listed: NDArray[np.bool_]) -> Floats:
    """Short faults, long faults, sound readings and those of real events, by replaced, listed and all."""
    counts, seen = np.zeros((4, 3)), np.isfinite(case.given)
    for series in range(seen.shape[1]):
        rows = seen[:, series]
        labels, masks = case.label[rows, series], np.array([mask[rows, series] for mask in (replaced, listed, seen)])
        for start, end in np.flatnonzero(np.diff(labels == FAULT, prepend=False, append=False)).reshape(-1, 2):
            counts[int(end - start > LONGEST_SHORT)] += masks[:, start:end].mean(1) >= 0.5
        counts[2:] += [masks[:, labels == label].sum(1) for label in (SOUND, EVENT)]
    return counts


def line(source: str, counts: Floats) -> str:
    short, long = ("{:.0f} ({:.0f}) of {:.0f}".format(*row) for row in counts[:2])
    sound, events = ("{:.2%} ({:.2%})".format(*(row[:2] / max(row[2], 1))) for row in counts[2:])
    return f"{source:24} short {short:20} long {long:16} sound {sound:15} events {events}"
