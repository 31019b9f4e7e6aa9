"""For the imputer: a table with categories among its columns, taken apart and put together again."""

from collections import Counter
from dataclasses import dataclass
from numbers import Number
from typing import Any

import numpy as np

from ._call import Unusable, is_a, warn
from ._frames import Numbers

#: For each column of categories, by name: each row's class as text, or None at a hole.
Texts = dict[str, list[str | None]]


def _is_hole(value: Any) -> bool:
    return value is None or (isinstance(value, (float, np.floating)) and value != value)


def _columns(table: Any) -> list[tuple[str, list[Any], bool]]:
    """Each column's name and values, with None at its holes, and whether its type says that it is a category."""
    if is_a(table, "pandas", "DataFrame"):
        return [
            (str(name), list(own.astype(object).where(own.notna(), None)), own.dtype.name in ("category", "boolean"))
            for name, own in table.items()
        ]
    if is_a(table, "polars", "DataFrame"):
        return [(own.name, [None if _is_hole(value) else value for value in own], False) for own in table.get_columns()]
    rows = np.asarray(table, dtype=object)
    if rows.ndim != 2:
        raise ValueError(f"the data has {rows.ndim} axes; give rows and columns")
    return [(f"x{at}", [None if _is_hole(value) else value for value in own], False) for at, own in enumerate(rows.T)]


def _may_be_mixed(table: Any) -> bool:
    if is_a(table, "pandas", "DataFrame"):
        return any(kind.kind not in "fiu" and kind.name != "bool" for kind in table.dtypes)
    if is_a(table, "polars", "DataFrame"):
        return not all(kind.is_numeric() for kind in table.dtypes)
    return isinstance(table, np.ndarray) and table.ndim == 2 and table.dtype == object and str in map(type, table.flat)


def _is_category(name: str, values: list[Any]) -> bool:
    kinds = set(map(type, values)) - {type(None)}
    for kind in kinds:
        if not issubclass(kind, (str, Number, np.bool_)) or issubclass(kind, (complex, np.timedelta64)):
            raise Unusable(f"the column {name!r} holds {kind.__name__}, which is neither a number nor a class; drop it")
    return any(issubclass(kind, (str, bool, np.bool_)) for kind in kinds)


@dataclass(frozen=True)
class Mixed:
    names: list[str]
    #: For each column of categories, by its place: its classes, the commonest first.
    classes: dict[int, list[Any]]

    @staticmethod
    def of(table: Any) -> "Mixed | None":
        """None if it holds only numbers."""
        columns = _columns(table) if _may_be_mixed(table) else []
        classes = {
            at: [own for own, _ in Counter(values).most_common() if own is not None]
            for at, (name, values, is_declared) in enumerate(columns)
            if is_declared or _is_category(name, values)
        }
        return Mixed([name for name, _, _ in columns], classes) if classes else None

    def _key(self, at: int) -> str:
        return self.names[at] if self.names.count(self.names[at]) == 1 else f"{self.names[at]}.{at}"

    def split(self, table: Any) -> tuple[Numbers, Texts]:
        """The columns of numbers, or one of ones if there is none, and each class as its number."""
        numbers, texts = [], {}
        for at, (name, values, _) in enumerate(_columns(table)):
            if at in self.classes:
                codes = {own: str(code) for code, own in enumerate(self.classes[at])}
                texts[self._key(at)] = [None if value is None else codes.get(value, "unknown") for value in values]
            elif _is_category(name, values):
                raise Unusable(f"the column {name!r} held numbers in fit, and now holds classes")
            else:
                numbers.append(np.array(values, float))
        return np.column_stack(numbers or [np.ones(len(table))]), texts

    def join(self, table: Any, numbers: Numbers, fills: Texts) -> Any:
        """A frame comes back as a frame, as only that can hold a type for each column."""
        cleaned = iter(numbers.T)
        columns = [
            self._filled(at, values, fills.get(self._key(at), [None] * len(values)))
            if at in self.classes
            else next(cleaned)
            for at, (_, values, _) in enumerate(_columns(table))
        ]
        if is_a(table, "pandas", "DataFrame"):
            from ._pandas import with_classes

            frame = table.copy()
            for at, own in enumerate(columns):
                rows = np.flatnonzero(table.iloc[:, at].isna())
                frame.isetitem(
                    at, with_classes(table.iloc[:, at], rows, [own[row] for row in rows]) if at in self.classes else own
                )
            return frame
        if is_a(table, "polars", "DataFrame"):
            kept = {
                name: kind
                for at, (name, kind) in enumerate(table.schema.items())
                if at in self.classes and table[name].count()
            }
            return type(table)(dict(zip(table.columns, columns, strict=True)), schema_overrides=kept)
        return np.column_stack([np.array(own, object) for own in columns])

    def _filled(self, at: int, values: list[Any], fills: list[str | None]) -> list[Any]:
        classes = self.classes[at] or [None]
        if left := sum(value is None and code is None for value, code in zip(values, fills, strict=True)):
            warn(f"undetermined: {left} cells of {self.names[at]!r} got its commonest class")
        return [classes[int(code or 0)] if value is None else value for value, code in zip(values, fills, strict=True)]
