"""Categories, and multiple imputation."""

import pickle

import numpy as np
import pandas as pd
import polars as pl
import pytest
from sklearn.utils.estimator_checks import check_estimator

import lowrank

pytestmark = pytest.mark.filterwarnings("ignore::lowrank.LowrankWarning")
CATEGORY = {"fields": [{"name": "kind", "quantity": "category"}]}


def measures(count=400, seed=0):
    """Four related numbers and a class, with a fifth of each left out. The middle class is called "None"."""
    rng = np.random.default_rng(seed)
    truth = pd.DataFrame(10 + rng.normal(size=(count, 1)) + 0.6 * rng.normal(size=(count, 4)), columns=list("abcd"))
    truth["kind"] = np.array(["x", "None", 'y, "z"'])[np.digitize(truth.a, [9.5, 10.5])]
    holes = rng.random(truth.shape) < 0.2
    holes[holes[:, :4].all(1), 1] = False
    return truth, truth.mask(holes), holes


@pytest.mark.parametrize("kind", [object, "category", "string[pyarrow]"])
def test_the_imputer_fills_classes_in_new_rows_too(kind):
    truth, given, holes = measures()
    given = given.astype({"kind": kind}).assign(high=(given.b > 10).astype("boolean").mask(given.c.isna()))
    imputer = pickle.loads(pickle.dumps(lowrank.Imputer(n_jobs=1).fit(given[:300])))
    got = imputer.transform(given[300:])
    assert got.dtypes.equals(given.dtypes) and got.notna().all(axis=None)
    assert (got.kind == truth.kind[300:])[holes[300:, 4]].mean() > 0.7
    assert got.kind[~holes[300:, 4]].equals(given.kind[300:].dropna())
    row = imputer.transform(given[:1].assign(a=13.0, kind=np.nan))
    assert row.kind.item() == 'y, "z"'


def test_the_imputer_takes_other_tables():
    truth, given, holes = measures()
    for table in (pl.from_pandas(given), given.to_numpy(object)):
        got = lowrank.Imputer().fit_transform(table)
        assert type(got) is type(table) and (np.asarray(got[:, 4]) == truth.kind)[holes[:, 4]].mean() > 0.7
    texts = pd.DataFrame({"kind": given.kind, "twin": truth.kind + "!"})
    assert lowrank.Imputer().fit_transform(texts).kind.equals(truth.kind)
    with pytest.raises(TypeError, match="column 'when' holds Timestamp"):
        lowrank.Imputer().fit(given.assign(when=pd.Timestamp("2024")))


def test_clean_fills_classes_only_if_the_schema_says_so():
    truth, given, holes = measures()
    assert lowrank.clean(given).cleaned.kind.equals(given.kind)
    result = lowrank.clean(given, schema=CATEGORY, draws=2)
    assert (result.cleaned.kind == truth.kind)[holes[:, 4]].mean() > 0.7
    assert (result.cleaned.kind == truth.kind)[~holes[:, 4]].all()
    assert 0 < (result.draws[0].kind != result.draws[1].kind)[holes[:, 4]].mean() < 0.5
    new = pl.from_pandas(given[:3].assign(a=7.0, b=7.0, c=7.0, d=7.0, kind=None))
    assert lowrank.apply(result.model, new).cleaned["kind"].to_list() == ["x"] * 3


def test_sample_posterior_spreads_as_fills_err():
    truth, given, holes = (part[:, :4] for part in map(np.asarray, measures(700)))
    truth, given = truth.astype(float), given.astype(float)
    best = lowrank.Imputer().fit(given[:500]).transform(given[500:])
    imputer = lowrank.Imputer(sample_posterior=True, random_state=1).fit(given[:500])
    drawn = np.vstack([imputer.transform(rows) for rows in np.split(given[500:], 10)])
    assert 0.75 < np.linalg.norm(drawn - best) / np.linalg.norm(truth[500:] - best) < 1.3
    assert np.array_equal(drawn[~holes[500:]], truth[500:][~holes[500:]])
    assert np.array_equal(imputer.transform(given[500:520]), drawn[:20])
    assert not np.array_equal(imputer.set_params(random_state=2).transform(given[500:520]), drawn[:20])


def test_the_imputer_passes_scikit_learn_s_checks():
    check_estimator(lowrank.Imputer(n_jobs=1))
