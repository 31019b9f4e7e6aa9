"""Each kind of data has a form, which sends it and gives results back in the same kind."""

from typing import Any

from ._arrays import ArrayForm
from ._call import Unusable, is_a
from ._frames import FrameForm

Form = ArrayForm | FrameForm
#: NumPy would take these for something that they are not.
REMEDIES = {
    ("polars", "LazyFrame"): "collect it first",
    ("pyarrow", "Table"): "convert it with to_pandas",
    ("pyarrow", "RecordBatch"): "convert it with to_pandas",
    ("xarray", "Dataset"): "give one of its variables",
}


def form_of(data: Any) -> Form:
    if is_a(data, "pandas", "DataFrame") or is_a(data, "pandas", "Series"):
        from ._pandas import PandasForm

        return PandasForm(data)
    if is_a(data, "polars", "DataFrame") or is_a(data, "polars", "Series"):
        from ._polars import PolarsForm

        return PolarsForm(data)
    for (module, name), remedy in REMEDIES.items():
        if is_a(data, module, name):
            raise Unusable(f"a {module} {name} cannot be taken; {remedy}")
    return ArrayForm(data)
