"""Scores QARTOD's spike and flat line tests, as ioos_qc has them, on the labelled tables.

    python benchmarks/detector/qartod.py LABELLED_FOLDER

The tests need thresholds. Here a spike fails from a multiple of its series' large step, the 98th percentile.
"""

import sys
from pathlib import Path

import numpy as np
from cases import Floats, labelled
from ioos_qc import qartod
from numpy.typing import NDArray
from tally import LEGEND, line, tally

MULTIPLES = (2, 4, 8)
FLAT_DAYS = 1


def failed(readings: Floats, steps_a_day: int, multiple: float) -> NDArray[np.bool_]:
    steps = np.abs(np.diff(readings))
    times = np.datetime64("2000-01-01", "s") + np.arange(len(readings)) * (86400 // steps_a_day)
    spikes = qartod.spike_test(readings, fail_threshold=multiple * np.percentile(steps[steps > 0], 98))
    flat = qartod.flat_line_test(readings, times, FLAT_DAYS * 86400, FLAT_DAYS * 86400, tolerance=1e-9)
    return np.asarray((spikes == qartod.QartodFlags.FAIL) | (flat == qartod.QartodFlags.FAIL))


if __name__ == "__main__":
    print(LEGEND)
    for multiple in MULTIPLES:
        counts = np.zeros((4, 3))
        for case in labelled(Path(sys.argv[1])):
            mask = np.column_stack([failed(series, case.steps_a_day, multiple) for series in case.given.T])
            counts += tally(case, mask, mask)
        print(line(f"{multiple} large steps", counts))
