import hashlib
import io
import os
import zipfile
from functools import cached_property
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray


class Model:
    """What `clean` learned: all that `apply` needs. Its bytes are those of the command's `model.npz`."""

    def __init__(self, content: bytes) -> None:
        if not zipfile.is_zipfile(io.BytesIO(content)):
            raise ValueError("this is not a model; give the one that clean returned, or its model.npz")
        self._content = content

    @classmethod
    def load(cls, path: str | os.PathLike[str]) -> "Model":
        return cls(Path(path).read_bytes())

    def save(self, path: str | os.PathLike[str]) -> None:
        Path(path).write_bytes(self._content)

    def __bytes__(self) -> bytes:
        return self._content

    def __repr__(self) -> str:
        return f"<lowrank.Model of {' x '.join(map(str, self.shape))}>"

    @cached_property
    def key(self) -> str:
        """Tells models apart."""
        return hashlib.sha256(self._content).hexdigest()

    @property
    def shape(self) -> tuple[int, ...]:
        """Of the array that it was fitted to."""
        return tuple(map(int, self._read("shape")))

    @property
    def factors(self) -> list[NDArray[Any]]:
        """For each axis, its main patterns as orthonormal columns, strongest first."""
        return [self._read(f"factor_{axis}") for axis in range(len(self.shape))]

    @property
    def spectra(self) -> list[NDArray[Any]]:
        """For each axis, the singular value that goes with each pattern, in scaled units."""
        return [self._read(f"spectrum_{axis}") for axis in range(len(self.shape))]

    def _read(self, name: str) -> NDArray[Any]:
        with np.load(io.BytesIO(self._content)) as arrays:
            return np.asarray(arrays[name])
