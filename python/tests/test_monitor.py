import asyncio

import numpy as np
import pandas as pd
import pytest

import lowrank


@pytest.fixture(scope="module")
def record():
    hours, rng = np.arange(440), np.random.default_rng(0)
    day = np.sin(hours * np.pi / 12) + 0.5 * np.sin(hours / 31)
    columns = {f"p{n}": (20 + n + (2 + n) * day + rng.normal(0, 0.1, 440)).round(2) for n in range(4)}
    frame = pd.DataFrame({"time": pd.date_range("2025-01-01", periods=440, freq="h"), **columns})
    return lowrank.clean(frame[:400]).model, frame[400:].to_dict("records")


def test_it_fills_and_replaces_and_keeps_the_rest(record):
    model, truth = record
    given = [{**row, "note": object()} for row in truth]
    given[5]["p0"], given[20]["p1"] = np.nan, 90.0
    with lowrank.monitor(model) as monitor:
        updates = list(monitor.watch(given))
    rows = [row for update in updates for row in update.rows]
    assert [len(update.rows) for update in updates[:4]] == [0, 0, 0, 1]
    for row, name in ((5, "p0"), (20, "p1")):
        assert rows[row][name] == pytest.approx(truth[row][name], abs=0.6)
    assert [n for n in range(40) if rows[n] != given[n]] == [5, 20]
    events = [(event["series"], event["kind"], event["phase"]) for update in updates for event in update.events]
    assert events == [("p1", "spike", "opened"), ("p1", "spike", "closed")]


def test_it_resumes_and_skips_what_it_has_seen(record):
    model, truth = record
    with lowrank.monitor(model, lag=0) as first:
        list(first.watch(truth[:20]))
        state = first.save()

    async def source():
        for row in truth[15:]:
            yield row

    async def rest():
        with lowrank.monitor(model, lag=0, state=state) as second:
            return [row async for update in second.watch_async(source()) for row in update.rows]

    with pytest.warns(lowrank.LowrankWarning, match="repeated-rows"):
        assert asyncio.run(rest()) == truth[20:]


def test_bad_input_is_named(record):
    with pytest.raises(ValueError, match="lag"):
        lowrank.monitor(record[0], lag=-1)
    with pytest.raises(ValueError, match="state"):
        lowrank.monitor(record[0], state=b"nonsense")
