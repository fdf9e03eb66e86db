"""A table's numbers and dates, written for a reader."""

import math

import pandas as pd

from roadrisk.language import _, dated, number
from roadrisk.views.words import SHORT_DATE


def decimals(values: pd.Series) -> int | None:
    """As many as the column was rounded to; None if it was not."""
    known = values.dropna()
    return next((count for count in range(7) if (known.round(count) == known).all()), None)


def written(values: pd.Series) -> list[str]:
    if pd.api.types.is_datetime64_any_dtype(values):
        return ["" if pd.isna(day) else dated(day.date(), _(SHORT_DATE)) for day in values]
    if not is_number(values):
        return ["" if pd.isna(value) else str(value) for value in values]
    spec = ".4g" if (count := decimals(values)) is None else f",.{count}f"
    return ["" if pd.isna(value) else "∞" if math.isinf(value) else number(value, spec) for value in values]


def is_number(values: pd.Series) -> bool:
    return pd.api.types.is_numeric_dtype(values) and not pd.api.types.is_bool_dtype(values)


def written_table(table: pd.DataFrame) -> pd.DataFrame:
    return pd.DataFrame({title: written(values) for title, values in table.items()})


def set_aside_table(rows: pd.DataFrame) -> pd.DataFrame:
    titles = {"file": _("File"), "row": _("Row"), "column": _("Column"), "value": _("Value"), "reason": _("Reason")}
    return rows.rename(columns=titles)
