"""What a report holds, whatever its format."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import pandas as pd
import plotly.graph_objects as go

from roadrisk.study import Study
from roadrisk.views.road_map import Colouring
from roadrisk.views.words import Headline


@dataclass(frozen=True, eq=False)
class Plot:
    """A chart for a slide: the first column along the bottom, and a series for each other."""

    kind: str  # "columns", "lines", or "curves" where the first column is a number
    table: pd.DataFrame
    axis: str
    colours: Sequence[str]  # by series; or by column, where there is one series


@dataclass(frozen=True, eq=False)
class Part:
    title: str
    finding: str
    figures: Sequence[Headline] = ()
    notes: Sequence[str] = ()
    warnings: Sequence[str] = ()
    colouring: Colouring | None = None
    charts: Callable[[], Sequence[go.Figure]] = tuple
    plot: Plot | None = None
    tables: Mapping[str, pd.DataFrame] = field(default_factory=dict)  # to read
    sheets: Mapping[str, pd.DataFrame] = field(default_factory=dict)  # for the workbook alone, or in place of those
    under_map: str = ""


@dataclass(frozen=True, eq=False)
class Report:
    study: Study
    title: str
    subtitle: str
    simulated: bool
    parts: Sequence[Part]
    left_out: Sequence[str]
    about: Sequence[tuple[str, str]]  # its version, data and settings
