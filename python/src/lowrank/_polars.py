from collections.abc import Mapping
from typing import Any

import numpy as np
import polars as pl
from numpy.typing import NDArray

from ._frames import Change, Column, FrameForm, Numbers, decimals, whole_numbers


def _column(column: pl.Series) -> Column:
    if column.dtype.is_numeric():
        return np.asarray(column.cast(pl.Float64).to_numpy())
    return [None if value is None else str(value) for value in column.to_list()]


def _in_type_of(column: pl.Series, values: Numbers | list[str]) -> list[Any]:
    kind = column.dtype
    if isinstance(values, list):
        return [text == "True" for text in values] if kind == pl.Boolean else values
    if isinstance(kind, pl.Decimal):
        return decimals(values, kind.precision or 38, kind.scale)
    if kind.is_integer():
        return whole_numbers(values, str(kind).lower().replace("128", "64"))
    return [None if np.isnan(value) else value for value in values.tolist()]


def _updated(column: pl.Series, rows: NDArray[np.intp], values: Numbers | list[str]) -> pl.Series:
    if isinstance(values, list) and (column.dtype == pl.Null or column.dtype.is_numeric()):
        column = column.cast(pl.String)
    places = np.arange(len(column))
    places[rows] = len(column) + np.arange(len(rows))
    return pl.concat([column, pl.Series(column.name, _in_type_of(column, values), column.dtype)]).gather(places)


class PolarsForm(FrameForm):
    def __init__(self, data: pl.DataFrame | pl.Series) -> None:
        self.series = data if isinstance(data, pl.Series) else None
        self.frame = data.to_frame() if isinstance(data, pl.Series) else data
        super().__init__(self.frame.columns, [_column(column) for column in self.frame.get_columns()])

    def updated(self, changes: Mapping[int, Change]) -> Any:
        return self.replaced({at: _updated(self.frame.to_series(at), *change) for at, change in changes.items()})

    def replaced(self, columns: Mapping[int, Any]) -> Any:
        frame = self.frame.with_columns(pl.Series(self.frame.columns[at], values) for at, values in columns.items())
        return frame if self.series is None else frame.to_series()
