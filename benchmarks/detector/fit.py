"""Fits the weights by which the scan's statistics become a probability, and scores them on the sources left out.

    python benchmarks/detector/fit.py LABELLED_FOLDER [TABLE:STEPS_A_DAY ...] [--write]

The scan itself uses the weights to set likely faults aside, so build and run it again until the figures settle.
"""

import argparse
import json
import subprocess
import tempfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from cases import EVENT, FAULT, SOUND, Case, Floats, injected, labelled, simulated
from tally import LEGEND, line, tally

HERE = Path(__file__).parent
TARGET = HERE / "../../packages/core/src/detect/series/weights.ts"
#: The variance of the normal prior on each weight.
PRIOR = 1.0
#: What a wrong answer costs, for a spike and for a lasting match. Planted spikes are many, and lasting faults few.
COSTS = {
    "fault": (2.5, 1),
    "planted fault": (0.65, 4),
    "sound": (1, 2),
    "planted sound": (0.5, 1),
    "event": (15, 12),
    "planted event": (6, 6),
}
#: The shares of sound matches labelled faults, as when staff reject a whole instrument, and of faults missed.
WRONGLY_REJECTED, MISSED = 0.01, 0.01
#: A long stretch of sound readings costs one more for each so many of them.
READINGS_A_COST = 16
REPLACED, LISTED = 0.5, 0.16
#: Which way each statistic may speak. One that the fit would turn round has met a quirk of the cases, and is dropped.
FOR = {
    "statistic",
    "evidence",
    "jump",
    "change",
    "contrast",
    "edge",
    "both",
    "abrupt",
    "run",
    "contradiction",
    "wakes",
    "half",
}
AGAINST = {
    "habit",
    "smaller",
    "larger",
    "raised",
    "crowd",
    "commonTail",
    "echo",
    "return",
    "spills",
    "tail",
    "surge",
    "jumpiness",
    "amount",
    "shared",
    "open",
}


@dataclass
class Example:
    case: Case
    match: dict[str, Any]
    #: None if the labels do not say.
    is_fault: bool | None
    cost: float
    left_out: float = 0.0


def scanned(cases: list[Case]) -> list[Example]:
    with tempfile.TemporaryDirectory() as scratch:
        lines = []
        for n, case in enumerate(cases):
            np.ascontiguousarray(case.given.T).tofile(f"{scratch}/{n}")
            periods = [case.steps_a_day, 7 * case.steps_a_day]
            lines.append(json.dumps({"path": f"{scratch}/{n}", "names": case.names, "periods": periods}))
        printed = subprocess.check_output(["node", HERE / "scan.js"], input="\n".join(lines), text=True)
    examples = []
    for case, matches in zip(cases, printed.splitlines(), strict=True):
        for match in json.loads(matches):
            span = np.s_[match["start"] : match["end"], match["series"]]
            labels = case.label[span][np.isfinite(case.given[span])]
            faulty, sound = np.mean(labels == FAULT), np.isin(labels, (SOUND, EVENT))
            is_fault = True if faulty >= 0.6 else False if sound.mean() >= 0.6 else None
            outcome = "fault" if is_fault else "event" if EVENT in labels else "sound"
            cost = COSTS[outcome if case.is_real else f"planted {outcome}"][match["family"] != "spike"]
            examples.append(Example(case, match, is_fault, cost + (not is_fault) * sound.sum() / READINGS_A_COST))
    return examples


def design(examples: list[Example], names: list[str]) -> Floats:
    return np.array([[1, *(example.match["statistics"][name] for name in names)] for example in examples], float)


def logistic(examples: list[Example], names: list[str]) -> Floats:
    """By Newton's method, and once that has settled by EM over which labels are wrong."""
    known = [example for example in examples if example.is_fault is not None]
    rows = design(known, names)
    truth, costs = np.array([[example.is_fault, example.cost] for example in known], float).T
    ridge, weights = np.diag([1e-3, *[1 / PRIOR] * len(names)]), np.zeros(1 + len(names))
    if_fault, if_sound = np.where(truth, 1 - MISSED, MISSED), np.where(truth, WRONGLY_REJECTED, 1 - WRONGLY_REJECTED)
    for step in range(60):
        chances = 1 / (1 + np.exp(-rows @ weights))
        believed = truth if step < 12 else chances * if_fault / (chances * if_fault + (1 - chances) * if_sound)
        slope = rows.T @ (costs * (chances - believed)) + ridge @ weights
        weights -= 0.7 * np.linalg.solve((rows.T * costs * chances * (1 - chances)) @ rows + ridge, slope)
    return weights


def constrained(examples: list[Example], names: list[str]) -> Floats:
    weights = logistic(examples, names)
    wrong = [weight * ((name in AGAINST) - (name in FOR)) for name, weight in zip(names, weights[1:], strict=True)]
    worst = int(np.argmax(wrong))
    if wrong[worst] <= 0:
        return weights
    return np.insert(constrained(examples, names[:worst] + names[worst + 1 :]), worst + 1, 0)


def fitted(examples: list[Example]) -> dict[str, dict[str, float]]:
    """The weights of each family. Each example gets its probability under weights that did not see its source."""
    weights = {}
    for family in sorted({example.match["family"] for example in examples}):
        own = [example for example in examples if example.match["family"] == family]
        names = list(own[0].match["statistics"])
        weights[family] = dict(zip(["bias", *names], constrained(own, names).round(2).tolist(), strict=True))
        for source in {example.case.source for example in own}:
            out = [example for example in own if example.case.source == source]
            others = constrained([example for example in own if example.case.source != source], names)
            for example, log_odds in zip(out, design(out, names) @ others, strict=True):
                example.left_out = 1 / (1 + np.exp(-log_odds))
    return weights


def report(cases: list[Case], examples: list[Example]) -> None:
    print(LEGEND)
    totals: dict[str, Floats] = {}
    for case in cases:
        chances = np.zeros(case.given.shape)
        for example in (example for example in examples if example.case is case):
            span = np.s_[example.match["start"] : example.match["end"], example.match["series"]]
            chances[span] = np.maximum(chances[span], example.left_out)
        counts = tally(case, chances >= REPLACED, chances >= LISTED)
        for source in (case.source, *["all labelled"] * case.is_real):
            totals[source] = totals.get(source, 0) + counts
    for source, counts in totals.items():
        print(line(source, counts))
    known = np.array([(e.left_out, e.is_fault) for e in examples if e.is_fault is not None and e.case.is_real], float)
    for low, high in ((0, LISTED), (LISTED, 0.3), (0.3, 0.5), (0.5, 0.7), (0.7, 0.9), (0.9, 1.01)):
        within = known[(known[:, 0] >= low) & (known[:, 0] < high)]
        print(f"{len(within)} labelled matches from {low}: {within[:, 1].mean():.0%} are faults")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("labelled", type=Path)
    parser.add_argument("tables", nargs="*")
    parser.add_argument("--write", action="store_true", help="replace the weights in the source")
    arguments = parser.parse_args()
    rng = np.random.default_rng(2024)
    cases = [*labelled(arguments.labelled), *simulated(rng)]
    for table in arguments.tables:
        path, steps_a_day = table.rsplit(":", 1)
        cases += injected(Path(path), int(steps_a_day), rng)
    examples = scanned(cases)
    weights = fitted(examples)
    report(cases, examples)
    if arguments.write:
        heading = (
            "// Written by benchmarks/detector/fit.py. The manual's page on the detector says what each statistic is."
        )
        TARGET.write_text(f"{heading}\nexport const WEIGHTS = {json.dumps(weights, indent=2)};\n")


if __name__ == "__main__":
    main()
