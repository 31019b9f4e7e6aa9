from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, Generic, Literal, TypeVar

import numpy as np
from numpy.typing import NDArray

from ._call import Unusable, call
from ._forms import form_of
from ._process import Message

Data = TypeVar("Data")
Array = NDArray[np.float64]


@dataclass(frozen=True)
class Decomposition(Generic[Data]):
    """`(core, factors)` is a Tucker tensor to TensorLy, and `(weights, factors)` a CP tensor."""

    #: A matrix for each axis, with columns of length 1, the strongest first. Tubal: the two sides of a t-product.
    factors: list[Array] = field(repr=False)
    #: Of a Tucker model.
    core: Array | None = field(repr=False)
    #: Of a CP model: the norm of each component.
    weights: Array | None
    #: The model's value at every cell.
    lowrank: Data = field(repr=False)
    #: Data minus model at the outliers, else 0.
    sparse: Data = field(repr=False)
    #: The loss at each iteration.
    losses: Array = field(repr=False)
    summary: dict[str, Any]


def _array(part: Message) -> Array:
    return np.reshape(part["data"], part["shape"])


def decompose(
    data: Data,
    *,
    model: Literal["tucker", "tubal", "cp"] = "tucker",
    rank: int | Sequence[int] | None = None,
    error: float | None = None,
    method: str | None = None,
    loss: str | None = None,
    non_negative: bool = False,
    **options: Any,
) -> Decomposition[Data]:
    """The factors of an array that may have holes (NaN or masked) and outliers.

    Without `rank` it is found. `error` asks for a small Tucker model within that relative error instead. `method` names
    a published algorithm, such as "scaled-gd". `loss="squared"` is plain least squares, with no sparse part. Other
    options are the command's flags, such as `seed`, `tolerance` and `iterations`.
    """
    form = form_of(data)
    request = form.request()
    if request["data"].get("array", {}).get("complex"):
        raise Unusable("decompose takes no complex numbers; stack their real and imaginary parts along a new axis")
    asked = {"model": model, "rank": rank, "error": error, "method": method, "loss": loss, "non_negative": non_negative}
    answer = call("decompose", form.options({**asked, **options}), **request)
    return Decomposition(
        factors=[_array(factor) for factor in answer["factors"]],
        core=_array(answer["core"]) if "core" in answer else None,
        weights=_array(answer["weights"]) if "weights" in answer else None,
        lowrank=form.part(answer, "lowrank"),
        sparse=form.part(answer, "sparse"),
        losses=np.array(answer["losses"], float),
        summary=answer["summary"],
    )
