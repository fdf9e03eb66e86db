"""Inspection campaigns: one row per reading of one line at one place."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from roadrisk.errors import InputError, Question
from roadrisk.intake import names
from roadrisk.intake.account import Account, Sieve
from roadrisk.intake.attributes import as_text, missing, read_attributes
from roadrisk.intake.dates import read_dates
from roadrisk.intake.numbers import NumberReader
from roadrisk.intake.positions import read_positions
from roadrisk.intake.table import Answers, Table

TEMPLATE = """\
road,direction,line,position,date,rl,laid,product,lat,lon,surface
N4,east,centre,12050,2024-09-20,298.8,2024-03-20,waterborne paint,48.7300,3.6240,asphalt
N4,east,edge,12050,2024-09-20,316.5,2024-03-20,waterborne paint,48.7300,3.6240,asphalt
N4,east,centre,12150,2024-09-20,142.1,2022-05-12,waterborne paint,48.7300,3.6254,asphalt
"""
# The brightest tapes give about 1,500 mcd/m²/lx; instruments write 9999 and the like for "no reading".
MAX_READING = 3000
UNNAMED_LINE = "marking"
_LACKS = {
    "month": "holds years only. They were taken as 1 July, so ages may be off by up to six months.",
    "day": "holds months only. They were taken as the 15th.",
}


@dataclass(frozen=True, eq=False)
class Readings:
    """`table` has road, direction, line, date, rl, laid, lat, lon, and marker and offset or else segment.

    `attributes` has the same rows, under the user's own column names.
    """

    table: pd.DataFrame
    attributes: pd.DataFrame
    accounts: tuple[Account, ...]
    years_only: bool = False

    @property
    def simulated(self) -> bool:
        return any(account.simulated for account in self.accounts)

    @property
    def set_aside(self) -> pd.DataFrame:
        return pd.concat([account.set_aside for account in self.accounts], ignore_index=True)


def read_campaign(table: Table, answers: Answers) -> Readings:
    roles = _roles(table, answers)
    sieve = Sieve(table, roles)
    numeric = [roles[role] for role in ("position", "offset", "rl", "lat", "lon") if role in roles]
    numbers = NumberReader(table, answers, numeric)

    rl = numbers.read(roles["rl"])
    sieve.reject(table.columns[roles["rl"]].blank, "rl", "There is no reading. Fill it in if there was one.")
    sieve.reject(np.isnan(rl), "rl", "The reading is not a number. Write it in digits, without a unit.")
    sieve.reject(rl <= 0, "rl", "A reading of 0 or less means no reading. Enter 1 for a line that is worn away.")
    sieve.reject(rl > MAX_READING, "rl", f"No marking reads over {MAX_READING:,}. Correct the value.")

    dated = [roles[role] for role in ("date", "laid") if role in roles]
    dates, lacks = read_dates(table, dated, answers)
    sieve.reject(np.isnat(dates[0]), "date", "This is not a date. Write it as 2024-09-20.")
    sieve.notes += [f'Column "{head}" {_LACKS[lack]}' for head, lack in zip(dated, lacks, strict=True) if lack]
    laid = dates[1] if "laid" in roles else np.full(table.length, np.datetime64("NaT", "D"))

    columns = _place(table, roles, numbers, answers, sieve) | _labels(table, roles, sieve)
    columns |= {"date": dates[0], "rl": rl, "laid": laid} | _coordinates(table, roles, numbers, sieve)
    if "laid" in roles:
        unreadable = np.isnat(laid) & ~missing(table.columns[roles["laid"]])
        sieve.note(unreadable, "laid", "not a date, so the reading is used without it. Write it as 2024-03-20.")
        sieve.note(laid > dates[0], "laid", "laid after the reading, so the date counts for later readings only.")
    account = sieve.close()
    readings, attributes = pd.DataFrame(columns, copy=False), read_attributes(table, roles, answers)
    if not sieve.kept.all():
        readings, attributes = (part[sieve.kept].reset_index(drop=True) for part in (readings, attributes))
    return Readings(readings, attributes, (account,), lacks[0] == "month")


def _roles(table: Table, answers: Answers) -> dict[str, str]:
    roles = names.assign_columns(table, names.CAMPAIGN_COLUMNS, answers)
    chosen = {role for role, header in answers.columns if header}
    if "position" in roles and "segment" in roles:
        del roles["position" if chosen & {"position", "segment"} == {"segment"} else "segment"]
    by_marker = "offset" in chosen or names.fold(roles.get("position", "")).startswith("pr")
    if "offset" in roles and "position" not in roles and "segment" not in roles:
        roles["position"] = roles.pop("offset")
    elif not by_marker or "position" not in roles:
        roles.pop("offset", None)
    needed = {
        "position (or segment)": "position" in roles or "segment" in roles,
        "date": "date" in roles,
        "rl (the reading)": "rl" in roles,
    }
    if lacking := [role for role, found in needed.items() if not found]:
        raise Question(
            f"{table.name}: no column was recognised as {' or as '.join(lacking)}. {names.list_columns(table)} "
            "Say which is which, or rename them as in the template.",
            "columns",
        )
    return roles


def _place(
    table: Table, roles: dict[str, str], numbers: NumberReader, answers: Answers, sieve: Sieve
) -> dict[str, object]:
    if "segment" in roles:
        sieve.reject(table.columns[roles["segment"]].blank, "segment", "There is no segment. Fill it in.")
        return {"segment": as_text(table.columns[roles["segment"]])}
    marker, offset, spelling = read_positions(table, roles, numbers, answers)
    sieve.reject(~((marker >= 0) & (marker < 100_000)), "position", "This is not a position. Write metres, or 12+350.")
    if "offset" in roles:
        sieve.reject(~(np.abs(offset) < 100_000), "offset", "This is not an offset. Write it in metres.")
    if spelling != "metres":
        sieve.notes.append(f"Positions were read as {spelling}.")
    return {"marker": marker, "offset": offset}


def _labels(table: Table, roles: dict[str, str], sieve: Sieve) -> dict[str, object]:
    labels = {}
    for role, default in (("road", ""), ("direction", ""), ("line", UNNAMED_LINE), ("department", "")):
        if role not in roles or table.columns[roles[role]].blank[sieve.kept].all():
            labels[role] = pd.Categorical.from_codes(np.zeros(table.length, np.int8), pd.Index([default]))
            continue
        column = table.columns[roles[role]]
        if role != "direction":  # a single carriageway may have none
            sieve.reject(column.blank, role, f"There is no {role}, though other rows have one. Fill it in.")
        codes, spellings = pd.factorize(column.values.to_pandas())
        labels[role] = pd.Categorical.from_codes(codes[column.codes], spellings)
    labels["line"] = _renamed(labels["line"], names.line_name)
    department = labels.pop("department")
    if len(department.categories[0]) or len(department.categories) > 1:
        # Marker numbers restart in each department, so each one is a road of its own.
        pairs = pd.Series(labels["road"]).astype(str) + " (" + pd.Series(department).astype(str) + ")"
        labels["road"] = pd.Categorical(pairs.str.strip())
    return dict(labels)


def _coordinates(table: Table, roles: dict[str, str], numbers: NumberReader, sieve: Sieve) -> dict[str, object]:
    if "lat" not in roles or "lon" not in roles:
        return dict.fromkeys(("lat", "lon"), np.full(table.length, np.nan))
    lat, lon = numbers.read(roles["lat"]), numbers.read(roles["lon"])
    # 0, 0 is what a receiver writes before it has a fix.
    sound = (np.abs(lat) <= 90) & (np.abs(lon) <= 180) & ((lat != 0) | (lon != 0))
    sieve.note(
        ~sound & ~missing(table.columns[roles["lat"]]),
        "lat",
        "not a latitude and longitude in degrees, so the reading is used but not placed on the map.",
    )
    return {"lat": np.where(sound, lat, np.nan), "lon": np.where(sound, lon, np.nan)}


def _renamed(labels: pd.Categorical, rename: Callable[[str], str]) -> pd.Categorical:
    codes, renamed = pd.factorize(pd.Index([rename(name) for name in labels.categories]), sort=True)
    return pd.Categorical.from_codes(codes[labels.codes], renamed)


def combine(files: Sequence[Readings]) -> Readings:
    """The readings of several files as one, with one spelling for each road, direction and line."""
    named = [file.accounts[0].name for file in files if "segment" in file.table]
    placed = [file.accounts[0].name for file in files if "segment" not in file.table]
    if named and placed:
        raise InputError(
            f"{placed[0]} gives positions but {named[0]} gives segment names, so their readings cannot be "
            "matched. Use the same kind of place in every file."
        )
    table = _stack([file.table for file in files])
    for role in ("road", "direction", "line"):
        labels = table[role].array
        labels = labels.set_categories(labels.categories[np.unique(labels.codes)])
        spelling: dict[str, str] = {}
        for name in sorted(labels.categories, key=lambda name: (len(name), name)):
            spelling.setdefault(names.same_name_key(name), name)
        shortest = {name: spelling[names.same_name_key(name)] for name in labels.categories}
        table[role] = _renamed(labels, shortest.__getitem__)
    accounts = tuple(account for file in files for account in file.accounts)
    attributes = _stack([file.attributes for file in files])
    return Readings(table, attributes, accounts, all(file.years_only for file in files))


def _stack(frames: Sequence[pd.DataFrame]) -> pd.DataFrame:
    """Concatenate, keeping text as categories. A column that is text in one file is text in all."""
    if len(frames) == 1:
        return frames[0].copy(deep=False)
    columns = {}
    for name in dict.fromkeys(name for frame in frames for name in frame):
        parts = [frame[name] if name in frame else pd.Series(np.nan, frame.index) for frame in frames]
        if any(part.dtype == "category" for part in parts):
            columns[name] = union_categoricals([_categories(part) for part in parts])
        else:
            columns[name] = np.concatenate(parts)
    return pd.DataFrame(columns, index=pd.RangeIndex(sum(map(len, frames))))


def _categories(values: pd.Series) -> pd.Categorical:
    labels = values.astype("category").array
    texts = [name if isinstance(name, str) else f"{name:.15g}" for name in labels.categories]
    return labels.rename_categories(pd.Index(texts, dtype="str"))
