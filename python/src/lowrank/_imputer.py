from typing import Any

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, OneToOneFeatureMixin, TransformerMixin
from sklearn.utils.validation import check_is_fitted, validate_data

from ._arrays import ArrayForm
from ._call import call, is_a, warn
from ._model import Model


class Imputer(OneToOneFeatureMixin, TransformerMixin, BaseEstimator):  # type: ignore[misc]
    """A scikit-learn transformer that fills holes. With `sensitivity=1` it also replaces corrupted cells.

    Rows are taken for a time series if they have a DatetimeIndex. Cells that nothing determines, as in a row with no
    value, get their column's median from `fit`, because the next step of a pipeline can seldom take NaN.
    """

    def __init__(self, *, sensitivity: float = 0, seed: int | None = None) -> None:
        self.sensitivity = sensitivity
        self.seed = seed

    def fit(self, X: Any, y: Any = None) -> "Imputer":
        self._run(X, fits=True)
        return self

    def fit_transform(self, X: Any, y: Any = None) -> NDArray[np.float64]:
        return self._run(X, fits=True)

    def transform(self, X: Any) -> NDArray[np.float64]:
        check_is_fitted(self)
        names = list(getattr(self, "feature_names_in_", []))
        is_shuffled = is_a(X, "pandas", "DataFrame") and sorted(map(str, X.columns)) == sorted(names)
        return self._run(X[names] if is_shuffled else X, fits=False)

    def __sklearn_tags__(self) -> Any:
        tags = super().__sklearn_tags__()
        tags.input_tags.allow_nan = True
        return tags

    def _run(self, X: Any, *, fits: bool) -> NDArray[np.float64]:
        values = validate_data(self, X, reset=fits, dtype=np.float64, ensure_all_finite=False)
        index = getattr(X, "index", None)
        is_series = is_a(index, "pandas", "DatetimeIndex") and X.index.is_monotonic_increasing and X.index.is_unique
        times = X.index.to_numpy("datetime64[ns]") if is_series else None
        # With named columns, the command knows that it is the rows which are new.
        labels = {"row": times, "column": [f"x{n}" for n in range(values.shape[1])]}
        cleaned = values if not fits and np.isnan(values).all() else self._clean(values, labels, fits=fits)
        if fits:
            self.medians_ = np.nanmedian(np.where(np.isnan(cleaned).all(axis=0), 0, cleaned), axis=0)
        if left := int(np.isnan(cleaned).sum()):
            warn(f"undetermined: {left} cells got their column's median")
        return np.where(np.isnan(cleaned), self.medians_, cleaned)

    def _clean(self, values: NDArray[np.float64], labels: dict[str, Any], *, fits: bool) -> NDArray[np.float64]:
        form, options = ArrayForm(values, labels), {"sensitivity": self.sensitivity, "seed": self.seed}
        answer = call(
            "clean" if fits else "apply", options, None if fits else self.model_, isBrief=True, **form.request()
        )
        if fits:
            self.summary_, self.model_ = answer["summary"], Model(answer["model"].tobytes())
        return np.asarray(form.cleaned(answer, answer["cleaned"]))
