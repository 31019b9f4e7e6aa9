from collections.abc import Mapping
from decimal import Decimal
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray
from pandas.api.types import infer_dtype, is_bool_dtype, is_complex_dtype, is_integer_dtype, is_numeric_dtype

from ._call import Unusable
from ._frames import Change, Column, FrameForm, Numbers, decimals, whole_numbers

#: What a column of objects may hold to count as readings.
NUMBER_OBJECTS = ("decimal", "floating", "integer", "mixed-integer-float")
#: Python's decimals have no limit of their own. This is SQL's.
MOST_DIGITS = 38


def is_readings(column: Any) -> bool:
    if column.dtype == object:
        return infer_dtype(column.dropna()) in NUMBER_OBJECTS
    return is_numeric_dtype(column) and not is_bool_dtype(column) and not is_complex_dtype(column)


def as_numbers(column: Any) -> Numbers:
    return np.asarray(column.to_numpy(dtype=float, na_value=np.nan))


def _as_text(column: Any) -> list[str | None]:
    return [None if is_hole else text for text, is_hole in zip(map(str, column), column.isna(), strict=True)]


def _column(name: Any, column: Any) -> Column:
    if is_complex_dtype(column):
        raise Unusable(f"the column {name!r} holds complex numbers; give their real and imaginary parts a column each")
    return as_numbers(column) if is_readings(column) else _as_text(column)


def _in_type_of(column: Any, values: Numbers) -> list[Any]:
    arrow = getattr(column.dtype, "pyarrow_dtype", None)
    if hasattr(arrow, "scale") and arrow is not None:
        return decimals(values, arrow.precision, arrow.scale)
    objects = infer_dtype(column.dropna()) if column.dtype == object else None
    if objects == "decimal":
        exponents = (value.as_tuple().exponent for value in column.dropna() if Decimal.is_finite(value))
        return decimals(values, MOST_DIGITS, max((-exponent for exponent in exponents), default=0))
    if objects == "integer" or is_integer_dtype(column):
        return whole_numbers(values, np.int64 if objects else getattr(column.dtype, "numpy_dtype", column.dtype))
    return [None if np.isnan(value) else value for value in values.tolist()]


def with_classes(column: Any, rows: NDArray[np.intp], classes: list[Any]) -> Any:
    """The column's array in its own type, if that can hold the classes."""
    if isinstance(column.dtype, pd.CategoricalDtype):
        column = column.cat.add_categories([own for own in dict.fromkeys(classes) if own not in column.cat.categories])
    array = (column.astype(object) if column.isna().all() and is_readings(column) else column).array.copy()
    array[rows] = classes
    # Left alone, pandas would turn objects that are all text into its own strings.
    return pd.Series(array, column.index, object) if column.dtype == object else array


def _updated(column: Any, rows: NDArray[np.intp], values: Numbers | list[str]) -> Any:
    if isinstance(values, list):
        # A class that is no string, such as True, was sent as text.
        own = {str(value).strip(): value for value in column.dropna().unique()}
        return with_classes(column, rows, [own.get(text, text) for text in values])
    if isinstance(column.dtype, pd.SparseDtype):
        return pd.array(_updated(column.sparse.to_dense(), rows, values), column.dtype)
    new = _in_type_of(column, values)
    # NumPy's integers have no room for a reading that was removed.
    array = (column.convert_dtypes() if None in new and is_integer_dtype(column) else column).array.copy()
    array[rows] = pd.array(new, array.dtype)
    return array


class PandasForm(FrameForm):
    def __init__(self, data: Any) -> None:
        self.series = data if isinstance(data, pd.Series) else None
        self.frame = data if self.series is None else data.to_frame()
        index = self.frame.index
        is_time = isinstance(index, (pd.DatetimeIndex, pd.PeriodIndex))
        is_key = is_time or (index.is_unique and (index.name is not None or not is_integer_dtype(index)))
        levels = range(index.nlevels if is_key else 0)
        keys = [index.names[level] or ("time" if is_time else f"index {level}") for level in levels]
        columns = [
            *(_as_text(index.get_level_values(level)) for level in levels),
            *(_column(*item) for item in self.frame.items()),
        ]
        super().__init__([*keys, *self.frame.columns], columns, len(keys), is_key and index.is_unique)

    def updated(self, changes: Mapping[int, Change]) -> Any:
        return self.replaced({at: _updated(self.frame.iloc[:, at], *change) for at, change in changes.items()})

    def replaced(self, columns: Mapping[int, NDArray[Any]]) -> Any:
        frame = self.frame.copy()
        for at, values in columns.items():
            frame.isetitem(at, values)
        return frame if self.series is None else frame.iloc[:, 0].rename(self.series.name)
