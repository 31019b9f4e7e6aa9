import sys
import tempfile
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Generic, TypeVar

from ._arrays import as_numbers, read_array, write_array
from ._command import as_flags, read_events, run, write_review

Data = TypeVar("Data")


@dataclass(frozen=True)
class Result(Generic[Data]):
    #: The data as it came, with its holes filled and its corrupted cells replaced.
    cleaned: Data
    #: The rows of `events.csv`: series, start, end, cells, kind, action and score.
    events: list[dict[str, Any]]
    #: The content of `summary.json`.
    summary: dict[str, Any]


def is_a(data: object, module: str, name: str) -> bool:
    """Without importing the module: nobody holds a DataFrame who has not imported pandas."""
    return module in sys.modules and isinstance(data, getattr(sys.modules[module], name))


def clean(data: Data, *, events: Sequence[Mapping[str, Any]] | None = None, **options: Any) -> Result[Data]:
    """Fills the holes of a NumPy array, a pandas DataFrame or Series, or an xarray DataArray, and replaces its faults.

    `events` is a review: some of an earlier result's events, with their actions changed. Other options are the
    command's flags, such as `sensitivity=0`, `max_gap=48` or `missing=[-9999]`. Bad input raises a ValueError.
    """
    given: Any = data
    is_series = is_a(data, "pandas", "Series")
    is_frame, is_labelled = is_series or is_a(data, "pandas", "DataFrame"), is_a(data, "xarray", "DataArray")
    with tempfile.TemporaryDirectory(prefix="lowrank-") as scratch:
        folder, out = Path(scratch), Path(scratch) / "out"
        if is_frame:
            from ._frames import read_frame, write_frame

            frame = given.to_frame() if is_series else given
            source, flags = write_frame(folder, frame)
        else:
            values = as_numbers(given.values if is_labelled else given)
            labels = {str(name): given.indexes.get(name) for name in given.dims} if is_labelled else None
            source, flags = write_array(folder, values, labels)
        review = None if events is None else write_review(events, folder / "review.csv")
        flags += as_flags({**options, "events": review, "write": "cleaned,events,summary"})
        summary = run(["clean", *flags], source, out)
        cleaned: Any = read_frame(out, frame) if is_frame else read_array(out, values)
        if is_series:
            cleaned = cleaned.iloc[:, 0].rename(given.name)
        return Result(given.copy(data=cleaned) if is_labelled else cleaned, read_events(out), summary)
