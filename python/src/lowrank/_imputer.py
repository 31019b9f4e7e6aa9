import os
import zlib
from numbers import Integral
from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, OneToOneFeatureMixin, TransformerMixin
from sklearn.utils import check_random_state
from sklearn.utils.validation import check_is_fitted, validate_data

from ._arrays import ArrayForm
from ._call import call, is_a, warn
from ._frames import Numbers
from ._mixed import Mixed, Texts
from ._model import Model

#: How far fills err cannot be told from a few rows. So `sample_posterior` keeps this many to set beside new ones.
COMPANIONS = 300
SEEDS = 2**31


class Imputer(OneToOneFeatureMixin, TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """A scikit-learn transformer that fills holes. With `sensitivity=1` it also replaces corrupted cells.

    A frame's columns of text, categories or truth values are filled with their classes. Rows are taken for a time
    series if they have a DatetimeIndex. Cells that nothing determines, as in a row with no value, get their column's
    median or commonest class from `fit`, because the next step of a pipeline can seldom take NaN.

    `sample_posterior` adds to each fill an error of the size that fills have, for multiple imputation. `n_jobs` is the
    number of threads, by default one per core. `seed` is another name for a whole `random_state`.
    """

    def __init__(
        self,
        *,
        sensitivity: float = 0,
        sample_posterior: bool = False,
        n_jobs: int | None = None,
        random_state: int | np.random.RandomState | None = None,
        seed: int | None = None,
    ) -> None:
        self.sensitivity = sensitivity
        self.sample_posterior = sample_posterior
        self.n_jobs = n_jobs
        self.random_state = random_state
        self.seed = seed

    def fit(self, X: Any, y: Any = None) -> "Imputer":
        self._run(X, fits=True)
        return self

    def fit_transform(self, X: Any, y: Any = None) -> Any:
        return self._run(X, fits=True)

    def transform(self, X: Any) -> Any:
        check_is_fitted(self)
        names = list(getattr(self, "feature_names_in_", []))
        is_frame = is_a(X, "pandas", "DataFrame") or is_a(X, "polars", "DataFrame")
        is_shuffled = is_frame and list(X.columns) != names and sorted(map(str, X.columns)) == sorted(names)
        return self._run(X[names] if is_shuffled else X, fits=False)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        return tags

    def __setstate__(self, state: dict[str, Any]) -> None:
        """Pickles of release 0.2 lack what came later, and hold their model as bytes."""
        super().__setstate__(
            {**Imputer().__dict__, "mixed_": None, **state} if "model_" in state else {**Imputer().__dict__, **state}
        )
        if isinstance(state.get("model_"), bytes):
            self.model_ = Model(state["model_"])

    def _run(self, X: Any, *, fits: bool) -> Any:
        if fits:
            self.mixed_ = Mixed.of(X)
        if self.mixed_:
            validate_data(self, X, reset=fits, skip_check_array=True)
            values, texts = self.mixed_.split(X)
        else:
            values, texts = validate_data(self, X, reset=fits, dtype=np.float64, ensure_all_finite=False), {}
        index = getattr(X, "index", None)
        is_series = is_a(index, "pandas", "DatetimeIndex") and X.index.is_monotonic_increasing and X.index.is_unique
        times = X.index.to_numpy("datetime64[ns]") if is_series else None
        cleaned, fills = self._fill(values, texts, times, fits=fits)
        if fits:
            self.medians_ = np.nanmedian(np.where(np.isnan(cleaned).all(axis=0), 0, cleaned), axis=0)
        if left := int(np.isnan(cleaned).sum()):
            warn(f"undetermined: {left} cells got their column's median")
        cleaned = np.where(np.isnan(cleaned), self.medians_, cleaned)
        return self.mixed_.join(X, cleaned, fills) if self.mixed_ else cleaned

    def _fill(self, values: Numbers, texts: Texts, times: NDArray[Any] | None, *, fits: bool) -> tuple[Numbers, Texts]:
        count = len(values)
        if not fits and np.isnan(values).all():
            return values, {}
        if fits and self.sample_posterior:
            self.companions_ = values[:: -(-count // COMPANIONS)].copy()
        elif self.sample_posterior and times is None and count < COMPANIONS:
            check_is_fitted(self, "companions_")
            values = np.vstack([values, self.companions_])
            texts = {name: column + [None] * len(self.companions_) for name, column in texts.items()}
        # With named columns, the command knows that it is the rows which are new.
        form = ArrayForm(values, {"row": times, "column": [f"x{n}" for n in range(values.shape[1])]})
        options = {"sensitivity": self.sensitivity, "seed": self._seed(values), "threads": self._threads()}
        answer = call(
            "clean" if fits else "apply",
            {**options, "draws": 1 if self.sample_posterior else None},
            None if fits else self.model_,
            isBrief=True,
            categories=[{"name": name, "texts": column} for name, column in texts.items()] or None,
            **form.request(),
        )
        if fits:
            self.summary_, self.model_ = answer["summary"], Model(answer["model"].tobytes())
        completion = answer["draws"][0] if self.sample_posterior else answer["cleaned"]
        fills = {column["name"]: column["texts"][:count] for column in completion["categories"]}
        return form.cleaned(answer, completion)[:count], fills

    def _seed(self, values: Numbers) -> int | None:
        state = self.seed if self.random_state is None else self.random_state
        if state is None and not self.sample_posterior:
            return None
        seed = int(state if isinstance(state, Integral) else check_random_state(state).randint(SEEDS))
        # Rows that come one at a time must not all get the same error.
        return (seed + zlib.crc32(values.tobytes())) % SEEDS if self.sample_posterior else seed

    def _threads(self) -> int | None:
        if self.n_jobs is not None and (not isinstance(self.n_jobs, Integral) or self.n_jobs == 0):
            raise ValueError(f"n_jobs is {self.n_jobs!r}; give a number of threads, or -1 for one per core")
        return (
            self.n_jobs if self.n_jobs is None or self.n_jobs > 0 else max(1, (os.cpu_count() or 1) + 1 + self.n_jobs)
        )
