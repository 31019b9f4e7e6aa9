"""Cleans rows as they arrive, in a process of its own. Its messages are laid out in apps/cli/src/serve/monitor.ts."""

import asyncio
import datetime
import math
import numbers
import threading
import uuid
import weakref
from collections import deque
from collections.abc import AsyncIterable, AsyncIterator, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ._call import warn
from ._model import Model
from ._process import Message, _encode, _Process

Row = Mapping[str, Any]
#: The field by which a row that comes back is matched to the one that was given.
TAG = "(row)"


@dataclass(frozen=True)
class Update:
    """What one more row has brought about."""

    #: Copies of the rows that are final now, in the order in which they came.
    rows: list[dict[str, Any]]
    #: Each has the columns of events.csv, an `id`, and a `phase`: opened, grew or closed.
    events: list[dict[str, Any]]


def _as_json(value: Any) -> Any:
    if isinstance(value, datetime.date):
        return value.isoformat()
    if isinstance(value, numbers.Real) and not isinstance(value, bool):
        return float(value) if math.isfinite(value) else None
    return None if value is None else str(value)


def _as_array(content: bytes | None) -> Any:
    return None if content is None else np.frombuffer(content, np.uint8)


class Monitor:
    """Use `lowrank.monitor` to make one."""

    def __init__(self, model: Model, state: bytes | None, **options: Any) -> None:
        self._process, self._lock = _Process(), threading.Lock()
        self._stop = weakref.finalize(self, self._process.stop)
        self._waiting: deque[tuple[str, dict[str, Any]]] = deque()
        given = {"model": _as_array(bytes(model)), "state": _as_array(state), **options}
        self._ask("start", **{name: value for name, value in given.items() if value is not None})

    def _ask(self, step: str, **request: Any) -> Message:
        if not self._stop.alive:
            raise ValueError("the monitor is closed; make another, with the state that this one saved")
        pieces = _encode({"monitor": step, **request})
        try:
            self._process.send(pieces)
            answer = self._process.receive()
        except BrokenPipeError:
            raise RuntimeError(f"the monitor's process ended: {self._stop()}") from None
        except BaseException:
            # As on Ctrl-C. The next answer would be that to this request.
            self.close()
            raise
        if "error" in answer:
            raise (ValueError if answer["isInput"] else RuntimeError)(answer["error"])
        result: Message = answer["result"]
        return result

    def _restored(self, row: dict[str, Any]) -> dict[str, Any]:
        """With the caller's own objects wherever nothing changed. A row that waited in a saved state stays JSON."""
        tag = row.pop(TAG, None)
        if all(own != tag for own, _ in self._waiting):
            return row
        # Those before it were skipped.
        while (first := self._waiting.popleft())[0] != tag:
            pass
        return {name: own if row[str(name)] == _as_json(own) else row[str(name)] for name, own in first[1].items()}

    def _update(self, answer: Message) -> Update:
        rows = [self._restored(row) for row in answer["rows"]]
        for warning in answer["warnings"]:
            warn(f"{warning['code']}: {warning['message']}")
        return Update(rows, [{**event, "score": float(event["score"])} for event in answer["events"]])

    def push(self, row: Row) -> Update:
        """Takes the next row, wide or long. None and NaN are holes."""
        tag, copy = f"#{uuid.uuid4()}", dict(row)
        fields = {str(name): _as_json(value) for name, value in copy.items()}
        with self._lock:
            self._waiting.append((tag, copy))
            return self._update(self._ask("push", row={**fields, TAG: tag}))

    def flush(self) -> Update:
        """Gives back the rows that still wait. More may follow."""
        with self._lock:
            return self._update(self._ask("flush"))

    def watch(self, rows: Iterable[Row]) -> Iterator[Update]:
        """Pushes each row when its update is wanted, and then flushes."""
        yield from map(self.push, rows)
        yield self.flush()

    async def watch_async(self, rows: AsyncIterable[Row]) -> AsyncIterator[Update]:
        """`watch` for asyncio."""
        async for row in rows:
            yield await asyncio.to_thread(self.push, row)
        yield await asyncio.to_thread(self.flush)

    def save(self) -> bytes:
        """All that it remembers, for the `state` of another."""
        with self._lock:
            return bytes(self._ask("save")["state"])

    def close(self) -> None:
        """Ends its process."""
        self._stop()

    def __enter__(self) -> "Monitor":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()


def monitor(
    model: Model, *, lag: int = 3, frozen: bool = False, sensitivity: float = 1, state: bytes | None = None
) -> Monitor:
    """Cleans the rows that follow the record of a model of dated series.

    Each comes back `lag` rows later. It learns as it goes, unless it is `frozen`. With the `state` that another saved,
    it goes on from there, and skips the rows that are no later.
    """
    if not isinstance(model, Model):
        raise TypeError("the model must be the one that clean returned, or that Model.load read")
    return Monitor(model, state, lag=lag, frozen=frozen, sensitivity=sensitivity)
