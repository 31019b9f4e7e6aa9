"""Hands a DataFrame to the command as a CSV file, so that it is understood as any table is."""

from pathlib import Path

import numpy as np
import pandas as pd
from pandas.api.types import is_bool_dtype, is_complex_dtype, is_float_dtype, is_integer_dtype, is_numeric_dtype

#: A column by which rows are found again, since the command may sort them and add missing ones.
ROW = "lowrank row"


def _is_readings(column: "pd.Series[float]") -> bool:
    return is_numeric_dtype(column) and not is_bool_dtype(column) and not is_complex_dtype(column)


def write_frame(folder: Path, frame: pd.DataFrame) -> tuple[Path, list[str]]:
    """Returns the file, and the flags to read it with."""
    if not any(_is_readings(column) for _, column in frame.items()):
        raise ValueError("the frame has no column of numbers; convert some with pandas.to_numeric")
    index = frame.index
    is_time = isinstance(index, (pd.DatetimeIndex, pd.PeriodIndex))
    is_key = is_time or (index.is_unique and (index.name is not None or not is_integer_dtype(index)))
    table = frame.set_axis([str(name) for name in frame.columns], axis=1).reset_index(drop=True)
    levels = range(index.nlevels if is_key else 0)
    for level in levels:
        name = index.names[level] or ("time" if is_time else f"index {level}")
        table.insert(level, str(name), index.get_level_values(level), allow_duplicates=True)
    table.insert(table.shape[1], ROW, [f"r{row}" for row in range(len(table))], allow_duplicates=True)
    # Every digit, and enough of them that a fill is not rounded to the few that its column happens to have.
    table.to_csv(folder / "data.csv", index=False, encoding="utf-8", float_format="%.16e", lineterminator="\n")
    flags = ["--header=1", "--separator=,", "--decimal=point", "--encoding=utf-8", f"--carry={table.shape[1]}"]
    # Beside a time, the command looks for further keys itself, as a long table has them.
    keys = [f"--index={','.join(str(level + 1) for level in levels)}"] if is_key and index.is_unique else []
    return folder / "data.csv", flags + keys


def read_frame(out: Path, frame: pd.DataFrame) -> pd.DataFrame:
    """The frame's own rows, in their order and types, with the cells that the command changed."""
    table = pd.read_csv(out / "cleaned.csv", dtype=str, keep_default_na=False, index_col=False)
    rows = table.drop_duplicates(table.columns[-1]).set_index(table.columns[-1])
    cleaned = rows.loc[[f"r{row}" for row in range(len(frame))]].iloc[:, -frame.shape[1] :]
    result = frame.copy()
    for at, (_, column) in enumerate(frame.items()):
        if not _is_readings(column):
            continue
        values = np.array([float(text or "nan") for text in cleaned.iloc[:, at]])
        changed = ~np.isnan(values) & (values != column.to_numpy(dtype=float, na_value=np.nan))
        # Only those are written, as a float cannot hold every integer.
        updated = column.array.copy()
        fills = pd.Series(values[changed] if is_float_dtype(column) else values[changed].round())
        updated[changed] = fills.astype(column.dtype).array
        result.isetitem(at, updated)
    return result
