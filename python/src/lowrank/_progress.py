"""A line that shows how far a long fit has come."""

import contextlib
import sys
import time
from collections.abc import Callable, Iterator
from typing import Any

Listener = Callable[[dict[str, Any]], None]
#: Shorter fits show nothing.
PATIENCE_SECONDS = 2
BAR_WIDTH = 24


def _is_watched() -> bool:
    return "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())


@contextlib.contextmanager
def listening(progress: bool | Listener | None) -> Iterator[Listener]:
    """By default the line is drawn on a terminal or in a notebook. It is gone afterwards."""
    if callable(progress):
        yield progress
        return
    start, width = time.monotonic(), 0

    def draw(step: dict[str, Any]) -> None:
        nonlocal width
        seconds = time.monotonic() - start
        if progress or (progress is None and seconds > PATIENCE_SECONDS and _is_watched()):
            bar = "#" * round(BAR_WIDTH * step["fraction"])
            line = f"lowrank [{bar:<{BAR_WIDTH}}] {step['fraction']:.0%}  {seconds:.0f} s  {step['stage']}"
            width = max(width, len(line))
            print(f"\r{line:<{width}}", end="", file=sys.stderr, flush=True)

    try:
        yield draw
    finally:
        if width:
            print(f"\r{'':<{width}}\r", end="", file=sys.stderr, flush=True)
