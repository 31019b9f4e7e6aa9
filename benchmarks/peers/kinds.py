"""The types that the benchmarks share."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Mask = NDArray[np.bool_]
Shape = tuple[int, ...]
#: An input, and what gives an estimate's error.
Problem = tuple[Floats, Callable[[Floats], float]]
