"""Columns with no role of their own, such as surface or traffic, kept as numbers or as text."""

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from roadrisk.arrays import Bools
from roadrisk.errors import Question
from roadrisk.intake.names import fold
from roadrisk.intake.numbers import NumberReader
from roadrisk.intake.table import Answers, Column, Table

NO_VALUE = ["", "-", "--", "na", "n/a", "#n/a", "nan", "null", "none"]


def missing(column: Column) -> Bools:
    """Cells that are blank, or hold a usual word for "no value"."""
    return pc.is_in(pc.utf8_lower(column.values), pc.cast(NO_VALUE, "string")).to_numpy(False)[column.codes]


def as_text(column: Column) -> pd.Categorical:
    """The column as categories, with blank cells missing."""
    codes, names = pd.factorize(column.values.to_pandas().replace("", None))
    return pd.Categorical.from_codes(codes[column.codes], names)


def read_attributes(table: Table, roles: dict[str, str], answers: Answers) -> pd.DataFrame:
    attributes: dict[str, object] = {}
    if "product" in roles:
        attributes["product"] = as_text(table.columns[roles["product"]])
    for header, column in table.columns.items():
        # RL min and RL max restate the reading; they would "explain" every cluster.
        if header in roles.values() or header in attributes or "rl" in fold(header).split():
            continue
        absent = missing(column)
        if absent.all():
            continue
        try:
            numbers = NumberReader(table, answers, [header]).read(header)
        except Question:  # not worth stopping for: the values still tell groups apart as text
            numbers = np.full(table.length, np.nan)
        numeric = np.isnan(numbers[~absent]).mean() < 0.02
        attributes[header] = numbers if numeric else as_text(column)
    return pd.DataFrame(attributes, index=pd.RangeIndex(table.length))
