"""The part of the network that the user is looking at. It narrows what is shown, not what is analysed."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from roadrisk.arrays import Bools
from roadrisk.errors import InputError
from roadrisk.language import _
from roadrisk.markings.cycles import History
from roadrisk.markings.survey import Survey


@dataclass(frozen=True)
class Selection:
    """None stands for all."""

    road: str | None = None
    direction: str | None = None
    line: str | None = None

    def __bool__(self) -> bool:
        return (self.road, self.direction, self.line) != (None, None, None)

    @property
    def all_lines(self) -> "Selection":
        return replace(self, line=None)

    def segments(self, survey: Survey) -> Bools:
        chosen = np.ones(len(survey.segments), dtype=bool)
        for column, wanted in (("road", self.road), ("direction", self.direction)):
            if wanted is not None:
                chosen &= (survey.segments[column] == wanted).to_numpy()
        return chosen

    def rows(self, survey: Survey, table: pd.DataFrame) -> Bools:
        """Of a table with the numbers of a segment and a line."""
        lines = np.array([self.line in (None, line) for line in survey.lines])
        return self.segments(survey)[table["segment"]] & lines[table["line"]]

    def longest_way(self, survey: Survey) -> int:
        return int(np.bincount(survey.segments["way"][self.segments(survey)]).argmax())


def select(history: History, selection: Selection) -> History:
    """Fewer visits and cycles. Segments, lines and cycles keep their numbers."""
    if not selection:
        return history
    visits, cycles = (table[selection.rows(history.survey, table)] for table in (history.visits, history.cycles))
    if visits.empty:
        raise InputError(_("No reading has this road, direction and line. Check how they are spelt."))
    return replace(history, visits=visits, cycles=cycles)
