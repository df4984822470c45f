"""DataFrames: pandas' own, and through narwhals those of polars and Arrow."""

from typing import Any

import numpy as np
import pandas as pd

from primer.errors import InputError
from primer.tables.columns import Cell, Column, clean, coded
from primer.tables.reading.layout import Layout, unique_name
from primer.tables.size_limits import SizeLimits


def as_pandas(source: Any, limits: SizeLimits) -> pd.DataFrame | None:
    """None if the source is no frame."""
    if isinstance(source, pd.DataFrame):
        limits.check_shape(*source.shape)
        return source
    import narwhals

    frame = narwhals.from_native(source, pass_through=True)
    if isinstance(frame, narwhals.LazyFrame):
        frame = frame.collect()
    if not isinstance(frame, narwhals.DataFrame):
        return None
    limits.check_shape(*frame.shape)
    # A column at a time, since polars' own conversion needs pyarrow.
    return pd.DataFrame(
        {
            series.name: series.cast(narwhals.Float64).to_numpy()
            if series.dtype.is_float() or series.dtype == narwhals.Decimal
            else series.to_list()
            for series in frame.iter_columns()
        }
    )


def layout_of(frame: pd.DataFrame) -> Layout:
    if any(frame.index.names) or not pd.api.types.is_numeric_dtype(frame.index.dtype):
        frame = frame.reset_index(allow_duplicates=True)
    if frame.empty:
        raise InputError("The table is empty.")
    columns: dict[str, Column] = {}
    typed = {}
    for position, (heading, series) in enumerate(frame.items(), 1):
        parts = heading if isinstance(heading, tuple) else (heading,)
        name = str(clean(" ".join(map(str, parts)))) or f"Column {position}"
        name = unique_name(name, columns)
        columns[name] = _column(series)
        if series.dtype.kind in "iuf":
            typed[name] = series.to_numpy(float, copy=True, na_value=np.nan)
    return Layout(columns, np.arange(1, len(frame) + 1), np.zeros(len(frame), bool), (), [], typed)


def _column(series: pd.Series) -> Column:
    try:
        codes, distinct = pd.factorize(series)
    except TypeError:  # cells such as lists, which cannot be hashed
        codes, distinct = pd.factorize(series.astype(str))
    numeric = series.dtype.kind in "iuf" and bool((np.abs(distinct) < 1e15).all())
    cells: list[Cell] = (
        distinct.to_numpy(float).tolist() if numeric else [_cell(v) for v in distinct.tolist()]
    )
    if (codes < 0).any():
        codes, cells = np.where(codes < 0, len(cells), codes), [*cells, ""]
    return coded(codes, cells)


def _cell(value: object) -> Cell:
    if isinstance(value, float | np.floating):
        return float(value)
    return clean(str(value).removesuffix(" 00:00:00"))
