"""Fill the holes in a table or array and find its corrupted cells, with no settings."""

from typing import TYPE_CHECKING, Any

from ._call import LowrankWarning
from ._clean import Result, apply, background, clean, schema
from ._decompose import Decomposition, decompose
from ._model import Model
from ._monitor import Monitor, Update, monitor

if TYPE_CHECKING:
    from ._imputer import Imputer as Imputer

__all__ = [
    "Decomposition",
    "LowrankWarning",
    "Model",
    "Monitor",
    "Result",
    "Update",
    "apply",
    "background",
    "clean",
    "decompose",
    "monitor",
    "schema",
]


def __getattr__(name: str) -> Any:
    # Only the imputer needs scikit-learn.
    if name == "Imputer":
        from ._imputer import Imputer

        return Imputer
    raise AttributeError(f"module 'lowrank' has no attribute {name!r}")
