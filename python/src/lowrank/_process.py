"""Keeps the bundled command alive between calls. Its messages are laid out in apps/cli/src/serve/wire.ts."""

import atexit
import contextlib
import json
import os
import signal
import struct
import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import IO, Any, cast

import numpy as np
from numpy.typing import NDArray

from ._node import find_node

SCRIPT = Path(__file__).parent / "command" / "bin" / "lowrank.js"
Message = dict[str, Any]


def _encode(message: Mapping[str, Any]) -> list[Any]:
    arrays = []

    def stand_in(value: Any) -> Any:
        if isinstance(value, np.generic):
            return value.item()
        if not isinstance(value, np.ndarray):
            raise TypeError(f"a {type(value).__name__} cannot be part of a schema or an option: {value!r}")
        arrays.append(np.ascontiguousarray(value).reshape(-1).view(np.uint8))
        return {"$array": value.dtype.name, "size": value.nbytes}

    text = json.dumps(message, default=stand_in, allow_nan=False).encode()
    return [struct.pack("<I", len(text)) + text, *arrays]


class _Process:
    def __init__(self) -> None:
        # A pipe that nobody reads would fill up, and stop it.
        self.said = tempfile.TemporaryFile()  # noqa: SIM115
        self.popen = subprocess.Popen(
            [find_node(), str(SCRIPT), "serve"],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=self.said,
            bufsize=0,
            # Ctrl-C at an idle prompt must not reach it.
            start_new_session=True,
        )
        self.input, self.output = cast(IO[bytes], self.popen.stdin), cast(Any, self.popen.stdout)

    def send(self, pieces: list[Any]) -> None:
        for piece in pieces:
            rest = memoryview(piece)
            while rest:
                rest = rest[self.input.write(rest) :]

    def _read(self, size: int) -> NDArray[np.uint8]:
        received = np.empty(size, np.uint8)
        rest = received.data
        while rest:
            count = self.output.readinto(rest)
            if not count:
                raise BrokenPipeError
            rest = rest[count:]
        return received

    def receive(self) -> Message:
        def with_array(value: Message) -> Any:
            return self._read(value["size"]).view(value["$array"]) if "$array" in value else value

        (length,) = struct.unpack("<I", self._read(4).tobytes())
        return cast(Message, json.loads(self._read(length).tobytes(), object_hook=with_array))

    def close(self) -> None:
        for file in (self.input, self.output, self.said):
            file.close()

    def stop(self) -> str:
        """Ends it at once, and returns its last words."""
        if sys.platform == "win32":
            self.popen.kill()
        elif self.popen.poll() is None:
            # Under a limit on addresses, the command runs in a child of its own.
            with contextlib.suppress(ProcessLookupError, PermissionError):
                os.killpg(self.popen.pid, signal.SIGKILL)
        code = self.popen.wait()
        self.said.seek(0)
        said = self.said.read().decode(errors="replace").strip()
        self.close()
        return said[-2000:] or f"exit code {code}"


#: Processes that no call is using. Threads that call at the same time get one each.
_idle: list[_Process] = []


@atexit.register
def stop_idle() -> None:
    while _idle:
        _idle.pop().stop()


def _disown() -> None:
    """A forked child must leave its parent's processes to the parent."""
    while _idle:
        process = _idle.pop()
        process.popen.returncode = 0
        process.close()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_disown)


@contextlib.contextmanager
def _borrowed() -> Iterator[_Process]:
    try:
        while (process := _idle.pop()).popen.poll() is not None:
            process.stop()
    except IndexError:
        process = _Process()
    try:
        yield process
    except BrokenPipeError:
        raise RuntimeError(f"lowrank's process ended, perhaps for lack of memory: {process.stop()}") from None
    except BaseException:
        # As on Ctrl-C. The next call starts another.
        process.stop()
        raise
    _idle.append(process)


def exchange(request: Mapping[str, Any], model: bytes | None, on_progress: Callable[[Message], None]) -> Message:
    """The answer to a request. The model that it names is sent only if the process does not have it yet."""
    pieces = _encode(request)
    with _borrowed() as process:
        process.send(pieces)
        while True:
            answer = process.receive()
            if "progress" in answer:
                on_progress(answer["progress"])
            elif model and "needsModel" in answer:
                process.send(_encode({**request, "model": {**request["model"], "bytes": np.frombuffer(model, "u1")}}))
            else:
                return answer
