"""Hands arrays to the command: bare ones as NumPy files, labelled ones as Zarr stores."""

import json
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

FIELD = "values"


def as_numbers(data: Any) -> NDArray[Any]:
    """An array with NaN at its holes, which may be given as a mask or as None."""
    try:
        values = np.ma.filled(data.astype(float), np.nan) if np.ma.isMaskedArray(data) else np.asarray(data)
        values = values.astype(float) if values.dtype.kind == "O" else values
    except (TypeError, ValueError) as error:
        raise ValueError(f"the data must be numbers, in rows of equal length: {error}") from None
    if values.dtype.kind not in "biufc":
        raise ValueError(f"the data must be numbers, not {values.dtype}")
    return values


def _store(folder: Path, values: NDArray[Any], dimensions: Sequence[str], **attributes: str) -> None:
    folder.mkdir()
    layout = {"zarr_format": 2, "shape": values.shape, "chunks": values.shape, "dtype": values.dtype.str, "order": "C"}
    (folder / ".zarray").write_text(json.dumps({**layout, "compressor": None, "filters": None, "fill_value": None}))
    (folder / ".zattrs").write_text(json.dumps({"_ARRAY_DIMENSIONS": list(dimensions), **attributes}))
    (folder / ".".join("0" * values.ndim)).write_bytes(values.tobytes())


def write_array(folder: Path, values: NDArray[Any], labels: Mapping[str, Any] | None = None) -> tuple[Path, list[str]]:
    """Returns the file, and the flags to read it with. `labels` has each axis' name, with its labels or None."""
    if labels is None or values.size == 0 or values.ndim == 0:
        np.save(folder / "data.npy", values)
        return folder / "data.npy", []
    store = folder / "data.zarr"
    store.mkdir()
    (store / ".zgroup").write_text('{"zarr_format": 2}')
    names = [name if name.isidentifier() and name != FIELD else f"axis{axis}" for axis, name in enumerate(labels)]
    _store(store / FIELD, values, names)
    for name, given in zip(names, labels.values(), strict=True):
        along = np.asarray(given)
        if along.dtype.kind == "M":
            milliseconds = along.astype("datetime64[ms]").astype(np.int64).astype(float)
            _store(store / name, milliseconds, [name], units="milliseconds since 1970-01-01")
        elif given is not None:
            _store(store / name, along if along.dtype.kind in "iuf" else along.astype(str), [name])
    return store, [f"--variable={FIELD}"]


def read_array(out: Path, like: NDArray[Any]) -> NDArray[Any]:
    cleaned: NDArray[Any] = np.load(out / "cleaned.npy")
    return cleaned.reshape(like.shape).astype(like.dtype)
