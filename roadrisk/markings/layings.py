"""Laying dates from files of works."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from roadrisk.arrays import Ints
from roadrisk.intake.labels import UNNAMED_LINE, road_key
from roadrisk.intake.names import same_name_key
from roadrisk.intake.works import PER_MARKER, Works
from roadrisk.language import _
from roadrisk.markings.ages import NO_DAY, as_days

FAR = 1 << 20  # above any day, so that marking · FAR + day sorts by marking first


def painted(
    segments: pd.DataFrame, lines: Sequence[str], length: float, files: Sequence[Works]
) -> tuple[pd.DataFrame, list[str]]:
    """Segment, line and day of every laying; and the works that lie on no segment. A segment goes by its middle."""
    none = np.empty(0, np.int64)
    found, doubts = [(none, none, none)], []
    if "marker" not in segments:
        files, doubts = (
            [],
            [_("{name} is not used: the campaigns have no positions.", name=file.account.name) for file in files],
        )
    else:
        middle = (segments["marker"] * PER_MARKER + segments["offset"] + length / 2).to_numpy()
        groups = segments.groupby(["road", "direction"]).indices
        ways = [(road_key(road), same_name_key(direction), own) for (road, direction), own in groups.items()]
    for file in files:
        unmatched = []
        for row, day in zip(file.rows.itertuples(), as_days(file.rows["date"]), strict=True):
            (road, department), direction = road_key(row.road, row.department), same_name_key(row.direction)
            matching = [
                (key, own)
                for key, way, own in ways
                if _agree(key[0], road) and _agree(key[1], department) and _agree(way, direction)
            ]
            # PR 12 of one road says nothing of another's.
            members = [own for _key, own in matching] if len({key for key, _own in matching}) == 1 else []
            covered = np.concatenate(
                [none, *(own[(middle[own] >= row.start) & (middle[own] < row.end)] for own in members)]
            )
            numbers = [n for n, line in enumerate(lines) if not row.lines or same_name_key(line) in row.lines]
            numbers = [0] if list(lines) == [UNNAMED_LINE] and len(set(file.rows["lines"])) == 1 else numbers
            found += [(covered, np.full(len(covered), n), np.full(len(covered), day)) for n in numbers]
            unmatched += [str(row.row)] * (not len(covered) or not numbers)
        if unmatched:
            doubts.append(
                _(
                    "{name}: {unmatched:,} of {count:,} works match no inspected marking, first on row {row}. "
                    "Check their road, direction, line and positions.",
                    name=file.account.name,
                    unmatched=len(unmatched),
                    count=len(file.rows),
                    row=unmatched[0],
                )
            )
    columns = (np.concatenate(parts) for parts in zip(*found, strict=True))
    return pd.DataFrame(dict(zip(("segment", "line", "day"), columns, strict=True))), doubts


def _agree(one: str, other: str) -> bool:
    return one == other or not one or not other


def latest_laying(layings: Ints, marking: Ints, day: Ints) -> Ints:
    """Each marking's last laying before a day, from `layings` as marking · FAR + day."""
    ordered = np.sort(np.append(-1, layings))
    return np.maximum(ordered[np.searchsorted(ordered, marking * FAR + day) - 1] - marking * FAR, NO_DAY)
