"""One call: options as the command's flags, its errors as exceptions, and its warnings as Python's."""

import json
import os
import re
import sys
import warnings
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from ._model import Model
from ._process import Message, exchange
from ._progress import listening

#: Their flags take one list, where the others are repeated.
LISTS = ("rank", "index", "value", "carry")
SWITCHES = ("non_negative",)


class LowrankWarning(UserWarning):
    """Something that the summary warns of. The message starts with the warning's code."""


class Unusable(TypeError, ValueError):
    """Data of a type that cannot be taken."""


def is_a(data: object, module: str, name: str) -> bool:
    """Without importing the module: nobody holds a DataFrame who has not imported pandas."""
    return module in sys.modules and isinstance(data, getattr(sys.modules[module], name))


def warn(message: str) -> None:
    """Points at the first caller outside this package."""
    frame, level = sys._getframe(), 1
    while frame.f_back and Path(frame.f_code.co_filename).parent == Path(__file__).parent:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, LowrankWarning, stacklevel=level)


def _flags_for(name: str, value: Any) -> list[str]:
    """`max_gap=5` as `--max-gap=5`."""
    flag = f"--{name.replace('_', '-')}"
    if value is None:
        return []
    if name in SWITCHES and isinstance(value, (bool, np.bool_)):
        return [flag] if value else []
    values = list(value) if isinstance(value, (list, tuple, range, np.ndarray)) else [value]
    if name in LISTS:
        values = [",".join(map(str, values))] if values else ["none"] if name == "index" else []
    return [f"{flag}={text}" for text in values]


def _in_python(message: str) -> str:
    """The command's message, with its flags spelled as keywords."""
    return re.sub(r"(?<![\w-])--([a-z][a-z-]*)(?: <\w+>)?", lambda flag: flag[1].replace("-", "_"), message)


def call(task: str, options: Mapping[str, Any], model: Model | None = None, **request: Any) -> Message:
    options = dict(options)
    progress, schema = options.pop("progress", None), options.pop("schema", None)
    if isinstance(schema, (str, os.PathLike)):
        schema = json.loads(Path(schema).read_text("utf-8-sig"))
    flags = [flag for name, value in options.items() for flag in _flags_for(name, value)]
    request = {"task": task, "flags": flags, "schema": schema, "model": model and {"key": model.key}, **request}
    with listening(progress) as listener:
        given = {name: value for name, value in request.items() if value is not None}
        answer = exchange(given, bytes(model) if model else None, listener)
    if "error" in answer:
        raise (ValueError if answer["isInput"] else RuntimeError)(_in_python(answer["error"]))
    result: Message = answer["result"]
    for warning in result.get("summary", {}).get("warnings", []):
        warn(f"{warning['code']}: {_in_python(warning['message'])}")
    return result
