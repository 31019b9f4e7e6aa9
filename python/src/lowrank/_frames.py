"""Frames on their way to the command and back. They are read as any table is, and only changed cells are written."""

import abc
from collections.abc import Mapping, Sequence
from decimal import Context, Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._call import Unusable
from ._process import Message

Numbers = NDArray[np.float64]
#: Readings, with NaN at their holes, or anything else as text.
Column = Numbers | list[str | None]
#: Some rows of a column, and their new numbers or classes.
Change = tuple[NDArray[np.intp], Numbers | list[str]]


def whole_numbers(values: Numbers, kind: Any) -> list[int | None]:
    """Rounded, and cut off at the ends of an integer type."""
    least, most = int(np.iinfo(kind).min), int(np.iinfo(kind).max)
    return [None if np.isnan(value) else min(most, max(least, round(value))) for value in values.tolist()]


def decimals(values: Numbers, digits: int, scale: int) -> list[Decimal | None]:
    """With `scale` of their `digits` after the point."""
    most, context = 10**digits - 1, Context(prec=digits)
    units = (None if np.isnan(value) else round(Decimal(value).scaleb(scale)) for value in values.tolist())
    return [None if count is None else Decimal(min(most, max(-most, count))).scaleb(-scale, context) for count in units]


def distinct(names: Sequence[Any]) -> list[str]:
    """As text, with a number after each repetition."""
    seen: dict[str, None] = {}
    for name in map(str, names):
        seen[next(text for n in range(len(names) + 1) if (text := f"{name}.{n}" if n else name) not in seen)] = None
    return list(seen)


class FrameForm(abc.ABC):
    """What pandas and polars share. The table begins with `levels` columns that are the frame's index."""

    def __init__(self, names: Sequence[Any], columns: Sequence[Column], levels: int = 0, is_key: bool = False) -> None:
        self.names, self.columns, self.levels, self.is_key = distinct(names), columns, levels, is_key
        if not any(isinstance(column, np.ndarray) for column in columns[levels:]):
            raise Unusable("the frame has no column of numbers; convert some to a numeric type")

    @abc.abstractmethod
    def updated(self, changes: Mapping[int, Change]) -> Any:
        """The frame with new values in some rows of some columns, which keep their types. NaN empties a cell."""

    @abc.abstractmethod
    def replaced(self, columns: Mapping[int, NDArray[Any]]) -> Any:
        """The frame with some other columns in place of its own."""

    def request(self) -> Message:
        return {"data": {"table": {"names": self.names, "columns": self.columns}}}

    def options(self, asked: Mapping[str, Any]) -> Mapping[str, Any]:
        # Beside a time that repeats, the command looks for further keys itself, as a long table has them.
        return {"index": range(1, self.levels + 1), **asked} if self.is_key else asked

    def _readings(self, answer: Message) -> list[tuple[int, Numbers, NDArray[np.int32]]]:
        """Each cleaned column's place in the frame, its values, and the cell of a result that each of them is."""
        found = [(own["column"] - self.levels, self.columns[own["column"]], own["cells"]) for own in answer["cells"]]
        return [(at, given, cells) for at, given, cells in found if at >= 0 and isinstance(given, np.ndarray)]

    def cleaned(self, answer: Message, completion: Message) -> Any:
        changes: dict[int, Change] = {}
        values = completion["values"]
        for at, given, cells in self._readings(answer):
            new = np.where(cells < 0, given, values[cells])
            rows = np.flatnonzero((new != given) & ~(np.isnan(new) & np.isnan(given)))
            if len(rows):
                changes[at] = rows, new[rows]
        for category in completion["categories"]:
            rows = np.flatnonzero([text is not None for text in category["texts"]])
            if len(rows):
                changes[self.names.index(category["name"]) - self.levels] = (
                    rows,
                    [category["texts"][row] for row in rows],
                )
        return self.updated(changes)

    def part(self, answer: Message, name: str) -> Any:
        """A row that has no cell, as the second of a repeated hour, was left as it came."""
        values = answer[name]
        passed_over = {"sparse": 0, "status": 0, "flags": 2}
        return self.replaced(
            {
                at: np.where(cells < 0, passed_over.get(name, given), values[cells]).astype(values.dtype)
                for at, given, cells in self._readings(answer)
            }
        )
