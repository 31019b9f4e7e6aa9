import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr
from sklearn.base import clone
from sklearn.linear_model import LinearRegression
from sklearn.pipeline import make_pipeline

import lowrank

pytestmark = pytest.mark.filterwarnings("ignore::lowrank.LowrankWarning")
TIMES = np.outer(np.arange(1.0, 31), np.arange(1.0, 9))


def probes(hours=300):
    rng = np.random.default_rng(1)
    day = np.sin(np.arange(hours) * np.pi / 12)
    weather = np.convolve(rng.normal(size=hours + 29), np.ones(30) / 5, "valid")
    columns = {f"=probe {n}": 20 + n + (2 + n) * day + weather + rng.normal(0, 0.1, hours) for n in range(5)}
    return pd.DataFrame(columns, pd.date_range("2025-03-25", periods=hours, freq="h", tz="Europe/Berlin"))


@pytest.mark.parametrize("kind", [np.float64, np.float32])
def test_an_array_keeps_its_type_and_is_not_changed(kind):
    given = TIMES.astype(kind)
    given[2, 3], given[9, 1] = np.nan, 900
    result = lowrank.clean(given)
    assert result.cleaned.dtype == kind and np.isnan(given[2, 3])
    np.testing.assert_allclose(result.cleaned, TIMES, rtol=1e-3)
    assert [(event["cells"], event["action"]) for event in result.events] == [(1, "replaced")]
    assert result.summary["holesFilled"] == 1


def test_masked_cells_are_holes():
    given = np.ma.masked_equal(np.where(TIMES == 29, -1, TIMES), -1)
    np.testing.assert_allclose(lowrank.clean(given).cleaned, TIMES, rtol=1e-3)


def test_a_frame_keeps_its_rows_labels_and_types():
    truth = probes().drop(probes().index[50:53]).iloc[::-1]
    truth = truth.assign(note="a, b", count=pd.array((10 * truth.iloc[:, 0]).round(), "Int64"))
    truth = truth.astype({"=probe 1": "float32"})
    given = truth.copy()
    given.iloc[7, [0, 1, 6]] = np.nan
    given.iloc[100:130, 3] = 0
    with pytest.warns(lowrank.LowrankWarning, match="large-change"):
        result = lowrank.clean(given)
    pd.testing.assert_frame_equal(result.cleaned, truth, rtol=0.05, check_exact=False)
    pd.testing.assert_frame_equal(result.cleaned.iloc[130:], given.iloc[130:], check_exact=True)
    assert {"series": "=probe 3", "cells": 30, "kind": "stuck"}.items() <= result.events[0].items()
    reviewed = lowrank.clean(given, events=[{**result.events[0], "action": "kept"}])
    assert (reviewed.cleaned.iloc[100:130, 3] == 0).all()


def test_a_frame_of_records_and_a_series():
    given = pd.DataFrame(TIMES + 0.5 * np.arange(1, 9)).sample(frac=1, random_state=0)
    holed = given.mask(given == 17.5)
    pd.testing.assert_frame_equal(lowrank.clean(holed).cleaned, given, rtol=1e-3)
    series = probes().iloc[:, 0]
    cleaned = lowrank.clean(series.mask(np.arange(300) == 40)).cleaned
    pd.testing.assert_series_equal(cleaned, series, rtol=0.03)


def test_a_data_array_keeps_its_coordinates_and_names_its_events():
    frame = probes().tz_convert(None)
    truth = xr.DataArray(frame.T.values, {"site": list("abcde"), "time": frame.index}, attrs={"units": "K"}, name="t")
    given = truth.copy()
    given[1, 20], given[3, 100:130] = np.nan, 0
    result = lowrank.clean(given)
    xr.testing.assert_allclose(result.cleaned, truth, rtol=0.05)
    assert (result.cleaned.attrs, result.cleaned.name) == ({"units": "K"}, "t")
    assert result.events[0]["series"] == "d" and pd.Timestamp(result.events[0]["start"]) == frame.index[100]


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (np.full((3, 3), np.nan), {}, "no cell is observed"),
        (np.array([["a", "b"]]), {}, "must be numbers"),
        ([[1, 2], [3]], {}, "equal length"),
        (pd.DataFrame({"a": ["x", "y"]}), {}, "no column of numbers"),
        (TIMES, {"sensitivity": -1}, "sensitivity"),
        (TIMES, {"rank": (2, 500)}, "500"),
    ],
)
def test_bad_input_is_a_value_error(data, options, message):
    with pytest.raises(ValueError, match=message):
        lowrank.clean(data, **options)


def test_without_node_it_says_so(monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(RuntimeError, match="no `node` on PATH"):
        lowrank.clean(TIMES)


def test_the_imputer_works_in_a_pickled_pipeline():
    rng = np.random.default_rng(2)
    truth = rng.normal(size=(260, 2)) @ rng.normal(size=(2, 10))
    given, target = np.where(rng.random(truth.shape) < 0.15, np.nan, truth), truth.sum(1)
    pipeline = clone(make_pipeline(lowrank.Imputer(), LinearRegression())).fit(given[:200], target[:200])
    pipeline = pickle.loads(pickle.dumps(pipeline))
    np.testing.assert_allclose(pipeline.predict(given[200:]), target[200:], atol=0.01)
    with pytest.warns(lowrank.LowrankWarning, match="median"):
        assert np.isfinite(pipeline.predict(np.full((1, 10), np.nan))).all()
    with pytest.raises(ValueError, match="features"):
        pipeline.predict(given[:, :9])


def test_the_imputer_minds_names_and_times():
    truth = probes()
    imputer = lowrank.Imputer().set_output(transform="pandas").fit(truth[:276])
    day = truth[276:].copy()
    day.iloc[4:20, 2] = np.nan
    pd.testing.assert_frame_equal(imputer.transform(day.iloc[:, ::-1]), truth[276:], atol=0.6)
