"""Runs the bundled command, and reads what it says."""

import csv
import functools
import json
import re
import shutil
import subprocess
import warnings
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

SCRIPT = Path(__file__).parent / "command" / "bin" / "lowrank.js"
OLDEST_NODE = 20
BAD_INPUT = 2


class LowrankWarning(UserWarning):
    """Something that the summary warns of. The message starts with the warning's code."""


@functools.cache
def _major_version(node: str) -> int:
    said = subprocess.run([node, "--version"], capture_output=True, text=True).stdout
    match = re.match(r"v(\d+)", said)
    return int(match[1]) if match else 0


def _node() -> str:
    node = shutil.which("node")
    if node is None or _major_version(node) < OLDEST_NODE:
        found = "there is no `node` on PATH" if node is None else f"{node} is older"
        raise RuntimeError(f"lowrank needs Node.js {OLDEST_NODE} or later, and {found}; get it from https://nodejs.org")
    return node


def as_flags(options: Mapping[str, Any]) -> list[str]:
    """`max_gap=5` as `--max-gap=5`. A list repeats its flag, but for the rank, which is one list."""
    flags = []
    for name, value in options.items():
        values = list(value) if isinstance(value, (list, tuple)) else [] if value is None else [value]
        texts = [",".join(map(str, values))] if name == "rank" and values else values
        flags += [f"--{name.replace('_', '-')}={text}" for text in texts]
    return flags


def run(arguments: Sequence[str], source: Path, out: Path) -> dict[str, Any]:
    """Runs a command on `source` and returns its summary, whose warnings it raises as Python's."""
    command = [_node(), str(SCRIPT), *arguments, f"--out={out}", "--quiet", "--", str(source)]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", stdin=subprocess.DEVNULL)
    if done.returncode != 0:
        cause = done.stderr.strip().rpartition("lowrank: ")[2].replace(f"{source}: ", "")
        raise (ValueError if done.returncode == BAD_INPUT else RuntimeError)(cause or f"exit code {done.returncode}")
    summary: dict[str, Any] = json.loads((out / "summary.json").read_text("utf-8"))
    for warning in summary["warnings"]:
        warnings.warn(f"{warning['code']}: {warning['message']}", LowrankWarning, stacklevel=3)
    return summary


def read_events(out: Path) -> list[dict[str, Any]]:
    with (out / "events.csv").open(encoding="utf-8-sig", newline="") as file:
        return [
            {
                # An apostrophe keeps a label from being a formula in a spreadsheet.
                **{name: re.sub(r"^'(?=\s*[=+\-@])", "", text) for name, text in row.items()},
                "cells": int(row["cells"]),
                "score": float(row["score"]),
            }
            for row in csv.DictReader(file)
        ]


def write_review(events: Sequence[Mapping[str, Any]], path: Path) -> Path:
    names = ["series", "start", "end", "action"]
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([names, *([event.get(name, "") for name in names] for event in events)])
    return path
