"""Positions along a road: metres, kilometres, miles, or a marker (PR) and an offset."""

import numpy as np
import pandas as pd
import pyarrow.compute as pc

from roadrisk.arrays import Floats
from roadrisk.errors import Question
from roadrisk.intake.names import fold, unit_in
from roadrisk.intake.numbers import NumberReader
from roadrisk.intake.table import Answers, Table

METRES = {"m": 1.0, "km": 1000.0, "mi": 1609.344}
_MARKER_PLUS_OFFSET = r"(?i)^(?:p[rk] ?)?(?P<marker>\d{1,5}) ?\+ ?(?P<offset>\d{1,5}(?:[.,]\d+)?)$"


def read_positions(
    table: Table, roles: dict[str, str], numbers: NumberReader, answers: Answers
) -> tuple[Floats, Floats, str]:
    """Each row's marker and its offset in metres (NaN if unreadable), and how they were read.

    Markers are not 1,000 m apart, so an offset can pass 1,000 and the two are kept apart.
    """
    header = roles["position"]
    column, plain = table.columns[header], numbers.read(header)
    if "offset" in roles:
        offset = numbers.read(roles["offset"])
        if (plain % 1 > 0).any() or (plain >= 2000).any():
            raise Question(
                f'{table.name}: column "{roles["offset"]}" was taken as an offset from a marker, but "{header}" '
                "does not hold marker numbers. Choose the position column, and no offset column.",
                "columns",
            )
        return plain, offset, "a marker and an offset in metres"

    parts = pc.extract_regex(column.values, _MARKER_PLUS_OFFSET).flatten()
    marker, offset = (
        pc.cast(pc.replace_substring(part, ",", "."), "float64").to_numpy(zero_copy_only=False)[column.codes]
        for part in parts
    )
    if not np.isnan(marker).all():
        # Among 12+350 and its like, a bare 13 is marker 13.
        bare = np.where((plain % 1 == 0) & (plain <= np.nanmax(marker) + 1), plain, np.nan)
        return np.where(np.isnan(marker), bare, marker), np.nan_to_num(offset), "marker+offset"

    unit = answers.position_unit or unit_in(header) or _evident_unit(table, header, plain)
    metres = (plain * METRES[unit]).round(3)
    return metres // 1000, metres % 1000, {"m": "metres", "km": "kilometres", "mi": "miles"}[unit]


def _evident_unit(table: Table, header: str, values: Floats) -> str:
    """Metres, unless the values look like kilometres or miles, which would crush the road to a spot."""
    distinct = np.sort(pd.unique(values[~np.isnan(values)]))
    small = len(distinct) > 0 and distinct[-1] < 2000
    if fold(header) == "pr" and small:
        return "km"
    feet = {"ft", "feet"} & set(fold(header).split())
    if feet or (small and len(distinct) > 1 and np.median(np.diff(distinct)) <= 1):
        raise Question(
            f'{table.name}, column "{header}": positions from {distinct[0]:g} to {distinct[-1]:g} do not look '
            "like metres. Give them in metres, kilometres or miles, and say which.",
            "position_unit",
        )
    return "m"
