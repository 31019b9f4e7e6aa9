"""Every type comes back as it came, with right values in it."""

import datetime
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

import lowrank

pytestmark = pytest.mark.filterwarnings("ignore::lowrank.LowrankWarning")
TRUTH = np.outer(np.random.default_rng(0).permutation(np.arange(4.0, 28)), [2, 3, 5, 4, 7, 6])
HOLE = (TRUTH == 60) & (np.arange(6) == 2)


@pytest.mark.parametrize("kind", ["uint8", "int16", ">i4", "int64", "float16", ">f8", "longdouble", "complex64"])
def test_arrays(kind):
    given = np.asfortranarray(np.where(HOLE, 1, TRUTH).astype(kind))
    for result in (lowrank.clean(given, missing=1), lowrank.clean(np.ma.masked_array(given, HOLE))):
        assert result.cleaned.dtype == given.dtype and result.status.shape == given.shape
        np.testing.assert_allclose(result.cleaned, TRUTH, rtol=1e-3)


def test_what_stays_a_hole_stays_masked():
    mask = HOLE | (np.arange(6) == 4)
    cleaned = lowrank.clean(np.ma.masked_array(TRUTH.astype("int16"), mask)).cleaned
    assert np.array_equal(cleaned.mask, mask & ~HOLE)


@pytest.mark.parametrize(
    "kind",
    [
        *("float32", "Float64", "UInt8", "Int64", "int16[pyarrow]", "float32[pyarrow]", object),
        pd.SparseDtype(float),
        pd.ArrowDtype(pa.decimal128(9, 3)),
    ],
    ids=str,
)
def test_pandas_columns(kind):
    unit = 1 if "int" in str(kind).lower() else 0.125
    truth = pd.DataFrame(TRUTH * unit, columns=list("abcdea"))
    given = truth.mask(HOLE).astype("float64[pyarrow]" if "decimal" in str(kind) else float).astype(kind)
    cleaned = lowrank.clean(given).cleaned
    assert cleaned.dtypes.equals(given.dtypes)
    np.testing.assert_allclose(cleaned.to_numpy(float), truth, rtol=1e-5)


def test_python_s_decimals_and_long_integers_keep_their_digits():
    truth = pd.DataFrame(TRUTH / 8).add_prefix("x").map(lambda value: Decimal(f"{value:.3f}"))
    truth["serial"] = 2**60 + 3 * np.arange(24)
    pd.testing.assert_frame_equal(lowrank.clean(truth.mask(np.c_[HOLE, [False] * 24]), carry="serial").cleaned, truth)


def test_a_fill_beyond_its_type_is_cut_off():
    truth = np.round(TRUTH * 260 / TRUTH.max())
    cleaned = lowrank.clean(pd.DataFrame(truth).mask(truth > 255).astype("UInt8")).cleaned
    assert cleaned.to_numpy(int)[truth > 255] == 255


def test_a_removed_integer_becomes_a_null():
    given = pd.DataFrame(TRUTH.astype(int), columns=list("abcdef"))
    result = lowrank.clean(given, events=[{"series": "c", "start": 3, "end": 3, "action": "removed"}])
    assert result.cleaned.c.isna().sum() == 1 and result.cleaned.c.dtype == "Int64"


@pytest.mark.parametrize("kind", [pl.Float32, pl.UInt8, pl.Decimal(9, 3)], ids=str)
def test_polars_keeps_its_times(kind):
    days = pl.date_range(datetime.date(2024, 1, 1), datetime.date(2024, 1, 24), eager=True).alias("day")
    truth = pl.DataFrame(TRUTH / (1 if kind == pl.UInt8 else 8), list("abcdef"))
    given = truth.with_columns(c=truth["c"].scatter(np.flatnonzero(HOLE[:, 2]), None)).cast(kind).with_columns(days)
    result = lowrank.clean(given)
    assert result.cleaned.schema == given.schema and result.cleaned["day"].equals(days)
    assert result.schema["fields"][-1]["role"] == "key"
    np.testing.assert_allclose(result.cleaned.drop("day").cast(pl.Float64), truth, rtol=1e-4)
