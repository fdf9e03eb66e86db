"""Cutting roads into segments, and finding each reading's segment."""

import re

import numpy as np
import pandas as pd

from roadrisk.arrays import Floats, Ints, changes

STRETCH_METRES = 2000
DRIFT = 0.2  # of a segment's length: how far a reading may wander from its place between campaigns


def locate(table: pd.DataFrame, length: float) -> tuple[Ints, pd.DataFrame]:
    """Each reading's segment, and the segments in road order.

    A segment has road, direction, position (where it starts, in metres; NaN if it has only a name),
    name, marker and offset, stretch (neighbours that may wear together share it) and chain
    (segments that follow one another without a gap share it).
    """
    roads, directions = table["road"].array, table["direction"].array
    way, ways = pd.factorize(roads.codes.astype(np.int64) * len(directions.categories) + directions.codes, sort=True)
    if "segment" in table:
        names = table["segment"].array
        in_order = sorted(names.categories, key=_natural)
        place = names.reorder_categories(in_order).codes.astype(np.int64)
    else:
        place, marker_starts = _along(way, table["marker"].to_numpy(), table["offset"].to_numpy(), length)
    span = int(place.max()) + 1
    segment, keys = pd.factorize(way * span + place, sort=True)
    way, place = keys // span, keys % span
    road = ways[way] // len(directions.categories)
    segments = pd.DataFrame(
        {
            "road": pd.Categorical.from_codes(road, roads.categories),
            "direction": pd.Categorical.from_codes(ways[way] % len(directions.categories), directions.categories),
            "way": way,
        }
    )
    if "segment" in table:
        order = np.arange(len(keys))
        return segment, segments.assign(
            position=np.nan, name=np.array(in_order, object)[place], stretch=order, chain=order
        )

    position = place * length
    placed = pd.merge_asof(
        pd.DataFrame({"start": way * 1e10 + position}), marker_starts, on="start", direction="backward"
    )
    along = position - placed["extra"].where(placed["way"] == way, 0).fillna(0).to_numpy()
    overrun = (placed["way"] == way) & (along < placed["ends"])
    marker = np.where(overrun, placed["marker"], along // 1000)
    offset = np.where(overrun, along + placed["own"], along) - marker * 1000
    step = np.diff(place, prepend=place[0])
    usual = np.median(step[~changes(way)]) if not changes(way).all() else 1
    return segment, segments.assign(
        position=position,
        marker=marker.astype(np.int64),
        offset=offset,
        # Both directions of a road share a surface and a crew, so they share their stretches too.
        stretch=pd.factorize(road * 1e10 + position // STRETCH_METRES, sort=True)[0],
        chain=np.cumsum(changes(way) | (step > 1.5 * usual)),
    )


def _natural(name: str) -> list[tuple[int, str]]:
    """Sorts S2 before S10."""
    return [(len(part) if part.isdigit() else 0, part) for part in re.split(r"(\d+)", name)]


def _along(way: Ints, marker: Floats, offset: Floats, length: float) -> tuple[Ints, pd.DataFrame]:
    """Each reading's segment number along its road, and the markers whose offsets run past 1,000 m."""
    metres = marker * 1000 + offset
    # Readings logged at round positions drift to either side of a boundary: 11,998 belongs with 12,003.
    phase = metres / length % 1
    early, late = (np.bincount(way, near) for near in (phase > 1 - DRIFT, phase < DRIFT))
    shift = np.where((early + late > 0.8 * np.bincount(way)) & (late > 0), length / 2, 0)[way]

    # Markers are not 1,000 m apart: 84+1200 is not 85+200. Later markers move on to make room.
    past = offset > 1000 + DRIFT * length
    long = pd.DataFrame({"way": way[past], "marker": marker[past], "reach": (offset + shift)[past]})
    long = long.groupby(["way", "marker"], as_index=False).max()
    long["own"] = ((long["reach"] - 1000) // length + 1) * length
    long["extra"] = long.groupby("way")["own"].cumsum()
    long["ends"] = (long["marker"] + 1) * 1000
    long["start"] = long["way"] * 1e10 + long["ends"] + long["extra"] - long["own"]
    if len(long):
        before = np.searchsorted(long["way"] * 1e10 + long["marker"], way * 1e10 + marker) - 1
        applies = (before >= 0) & (long["way"].to_numpy()[before] == way)
        metres = metres + np.where(applies, long["extra"].to_numpy()[before], 0)
    return np.maximum((metres + shift) // length, 0).astype(np.int64), long


def runs(segments: pd.DataFrame, members: Ints, *keys: Ints) -> Ints:
    """Number the runs of `members` (segments, rising) that touch one another and share every key."""
    touching = members - np.arange(len(members))
    return np.cumsum(changes(touching, segments["chain"].to_numpy()[members], *keys)) - 1
