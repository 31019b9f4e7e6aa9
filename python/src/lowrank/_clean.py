import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from ._call import call, is_a
from ._forms import form_of
from ._model import Model

Data = TypeVar("Data")
Events = Iterable[Mapping[str, Any]]
PARTS = ("lowrank", "sparse", "status", "flags", "lower", "upper")


@dataclass(frozen=True)
class Result(Generic[Data]):
    """Each array is of the same kind as the data, with the same labels."""

    #: The data as it came, with its holes filled and its corrupted cells replaced.
    cleaned: Data
    #: The rows of `events.csv`: series, start, end, cells, kind, action, score, probability, reason and by.
    events: list[dict[str, Any]]
    #: The content of `summary.json`.
    summary: dict[str, Any]
    #: The model's value at every cell.
    lowrank: Any = field(default=None, repr=False)
    #: Data minus model at the replaced cells, else 0.
    sparse: Any = field(default=None, repr=False)
    #: What became of each cell: 0 as it came, 1 filled, 2 replaced, 3 kept but listed, 4 left empty.
    status: Any = field(default=None, repr=False)
    #: The same as QARTOD's codes: 1 pass, 2 not evaluated, 3 suspect but kept, 4 replaced or removed, 9 missing.
    flags: Any = field(default=None, repr=False)
    #: Bounds on each filled or replaced cell. None if there are too few cells to hold some out.
    lower: Any = field(default=None, repr=False)
    upper: Any = field(default=None, repr=False)
    #: What the data was taken for.
    schema: dict[str, Any] = field(default_factory=dict, repr=False)
    #: With `draws`: versions of `cleaned` whose fills differ from each other as much as they err.
    draws: list[Data] = field(default_factory=list, repr=False)
    #: For `apply`.
    model: Model | None = None


def _review(events: Any) -> list[dict[str, str]]:
    rows = events.to_dict("records") if is_a(events, "pandas", "DataFrame") else events
    names = ("series", "start", "end", "action")
    return [{"source": f"event {n}", **{name: str(row.get(name, "")) for name in names}} for n, row in enumerate(rows)]


def _run(task: str, data: Data, options: dict[str, Any], model: Model | None = None) -> Result[Data]:
    form, events, coverage = form_of(data), options.pop("events", None), options.pop("coverage", None)
    review = None if events is None else _review(events)
    answer = call(task, form.options(options), model, events=review, coverage=coverage, **form.request())
    return Result(
        cleaned=form.cleaned(answer, answer["cleaned"]),
        events=[{**event, "score": float(event["score"])} for event in answer["events"]],
        draws=[form.cleaned(answer, draw) for draw in answer.get("draws", [])],
        summary=answer["summary"],
        schema=answer["schema"],
        model=model or Model(answer["model"].tobytes()),
        **{name: form.part(answer, name) for name in PARTS if name in answer},
    )


def clean(data: Data, *, events: Events | None = None, **options: Any) -> Result[Data]:
    """Fills the holes of a NumPy array, a pandas or polars frame, or an xarray DataArray, and replaces its faults.

    `events` is a review: some of an earlier result's events, with their actions changed. `schema` is all or part of
    what `lowrank.schema` gives. `coverage` is the share of true values between `lower` and `upper`, 0.9 by default.
    `progress` is False, True, or a function that is told each step. Other options are the command's flags, such as
    `sensitivity=0`, `draws=20` or `missing=[-9999]`. Bad input raises a ValueError.
    """
    return _run("clean", data, {**options, "events": events})


def background(frames: Data, **options: Any) -> Result[Data]:
    """Splits frames, along the first axis, into a background in `lowrank` and a foreground in `sparse`."""
    return _run("background", frames, options)


def apply(model: Model | str | os.PathLike[str], data: Data, **options: Any) -> Result[Data]:
    """Cleans new rows or slices with an earlier result's model, or the path of a `model.npz`, without refitting."""
    if not isinstance(model, (Model, str, os.PathLike)):
        raise TypeError(f"apply takes a result's model first, not a {type(model).__name__}")
    return _run("apply", data, options, model if isinstance(model, Model) else Model.load(model))


def schema(data: Any, **options: Any) -> dict[str, Any]:
    """What the data would be taken for, and why. Change it, and pass it to `clean` as `schema`."""
    form = form_of(data)
    found: dict[str, Any] = call("schema", form.options(options), **form.request())["schema"]
    return found
