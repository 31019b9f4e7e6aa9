"""NumPy arrays and xarray's, on their way to the command and back."""

from collections.abc import Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._call import Unusable, is_a
from ._process import Message

#: The types that the command takes as they are. It gets longer floats as float64.
LONGEST = {"f": 8, "c": 16}
LEFT_EMPTY = 4


def _as_numbers(data: Any) -> NDArray[Any]:
    try:
        values = np.asarray(data)
        values = values.astype(float) if values.dtype.kind == "O" else values
    except (TypeError, ValueError) as error:
        raise Unusable(f"the data, a {type(data).__name__}, must be numbers in rows of equal length: {error}") from None
    if values.dtype.kind not in "biufc":
        raise Unusable(f"the data must be numbers, not {values.dtype}")
    return values


def _axis(name: str, labels: Any) -> Message:
    along = np.asarray(labels)
    if labels is None:
        return {"name": name}
    if along.dtype.kind == "M":
        since = along.astype("datetime64[us]").astype(np.int64) / 1000
        return {"name": name, "labels": since, "units": "milliseconds since 1970-01-01"}
    return {"name": name, "labels": along.astype(float) if along.dtype.kind in "iuf" else [*map(str, labels)]}


class ArrayForm:
    """Holes are NaN, None or masked."""

    def __init__(self, data: Any, labels: Mapping[str, Any] | None = None) -> None:
        self.labelled = data if is_a(data, "xarray", "DataArray") else None
        if self.labelled is not None:
            data, labels = data.values, {str(name): data.indexes.get(name) for name in data.dims}
        self.mask = np.ma.getmaskarray(data) if np.ma.isMaskedArray(data) else None
        self.given = _as_numbers(data)
        kind, size = self.given.dtype.kind, self.given.dtype.itemsize
        self.sent = self.given.astype(f"<{kind}{min(size, LONGEST.get(kind, size))}", order="C", copy=False)
        self.axes = [_axis(name, along) for name, along in (labels or {}).items()]

    def request(self) -> Message:
        array = {
            "type": self.sent.real.dtype.name,
            "shape": self.sent.shape,
            "complex": self.sent.dtype.kind == "c",
            "bytes": self.sent.reshape(-1).view(np.uint8),
            "axes": self.axes,
        }
        return {"data": {"array": array}, "holes": None if self.mask is None else self.mask.astype(np.uint8)}

    def options(self, asked: Mapping[str, Any]) -> Mapping[str, Any]:
        return asked

    def cleaned(self, answer: Message, completion: Message) -> Any:
        """Its values are the bytes of the type that was sent."""
        cleaned = completion["values"].view(self.sent.dtype).reshape(self.given.shape)
        if self.sent.itemsize < self.given.itemsize:
            cleaned = np.where(cleaned == self.sent, self.given, cleaned)
        cleaned = cleaned.astype(self.given.dtype, copy=False)
        if self.mask is None:
            return self._labelled(cleaned)
        return np.ma.masked_array(cleaned, self.part(answer, "status") == LEFT_EMPTY)

    def part(self, answer: Message, name: str) -> Any:
        """A result that has a type of its own."""
        values = answer[name]
        if self.sent.dtype.kind == "c":
            real, imaginary = values[0::2], values[1::2]
            values = real + 1j * imaginary if values.dtype.kind == "f" else np.maximum(real, imaginary)
        return self._labelled(values.reshape(self.given.shape))

    def _labelled(self, values: NDArray[Any]) -> Any:
        return values if self.labelled is None else self.labelled.copy(data=values)
