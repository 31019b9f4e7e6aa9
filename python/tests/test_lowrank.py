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
        (TIMES, {"max_gaps": 5}, "unknown option 'max_gaps"),
        (TIMES, {"coverage": 90}, "coverage is 90"),
        (TIMES, {"schema": {"kind": "poem"}}, "poem"),
        (pd.DataFrame({"a": [1.0, 2], "z": [1j, 2j]}), {}, "column 'z'"),
        (np.zeros((0, 3)), {}, "no cell is observed"),
        (np.array(["2020-01-01"], "datetime64[D]"), {}, "datetime64"),
    ],
)
def test_bad_input_is_a_value_error(data, options, message):
    with pytest.raises(ValueError, match=message):
        lowrank.clean(data, **options)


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


def test_a_result_has_every_part_in_the_frame_s_layout():
    truth = probes().iloc[::-1].assign(note="x")
    given = truth.copy()
    given.iloc[::7, 1], given.iloc[50, 2] = np.nan, 500
    result = lowrank.clean(given, schema={"fields": [{"name": "*4", "constraints": {"maximum": 29}}]})
    status = result.status.iloc[:, :5]
    assert (status.iloc[::7, 1] == 1).all() and status.iloc[50, 2] == 2 and (status.dtypes == np.uint8).all()
    assert result.sparse.iloc[50, 2] == pytest.approx(500 - truth.iloc[50, 2], abs=1)
    assert result.cleaned.iloc[:, 4].max() <= 29 < truth.iloc[:, 4].max()
    inside = (result.lower.iloc[::7, 1] <= truth.iloc[::7, 1]) & (truth.iloc[::7, 1] <= result.upper.iloc[::7, 1])
    assert inside.mean() > 0.7 and (result.upper.iloc[::7, 1] - result.lower.iloc[::7, 1]).max() < 2
    assert result.lowrank.index.equals(given.index) and (result.lowrank.note == "x").all()
    roles = [(field["name"], field["role"]) for field in lowrank.schema(given)["fields"]]
    assert roles == [("time", "key"), *((name, "value") for name in truth.columns[:5]), ("note", "carried")]


def test_a_saved_model_cleans_new_rows(tmp_path):
    truth = probes()
    model = lowrank.clean(truth[:276]).model
    model.save(tmp_path / "model.npz")
    day = truth[276:].copy()
    day.iloc[4:20, 2] = np.nan
    for given in (pickle.loads(pickle.dumps(model)), tmp_path / "model.npz"):
        pd.testing.assert_frame_equal(lowrank.apply(given, day).cleaned, truth[276:], atol=1)
    assert [factor.shape[0] for factor in model.factors] == [276, 5]


def test_background_finds_what_moves():
    frames = np.tile(np.random.default_rng(3).integers(50, 100, (24, 24), np.uint8), (16, 1, 1))
    moving = np.zeros(frames.shape, bool)
    for n in range(16):
        moving[n, n : n + 6, 8:14] = True
    result = lowrank.background(np.where(moving, np.uint8(250), frames))
    assert result.cleaned.dtype == np.uint8 and ((result.sparse != 0) != moving).sum() < 0.1 * moving.sum()


def test_decompose_gives_factors_that_rebuild_the_array():
    rng = np.random.default_rng(4)
    truth = np.einsum("ir,jr,kr->ijk", *(rng.random((length, 2)) for length in (12, 10, 8)))
    given = np.ma.masked_where(rng.random(truth.shape) < 0.2, truth)
    found = lowrank.decompose(given, model="cp", non_negative=True)
    np.testing.assert_allclose(np.einsum("r,ir,jr,kr->ijk", found.weights, *found.factors), truth, atol=1e-6)
    found = lowrank.decompose(xr.DataArray(truth), rank=np.array([2, 2, 2]), method="scaled-gd")
    np.testing.assert_allclose(np.einsum("abc,ia,jb,kc->ijk", found.core, *found.factors), truth, atol=1e-6)
    assert isinstance(found.lowrank, xr.DataArray) and found.losses[-1] < found.losses[0]
    with pytest.raises(ValueError, match="rank 40"):
        lowrank.decompose(truth, rank=(40, 2, 2))
