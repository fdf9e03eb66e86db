"""The road laid out straight, campaign by campaign; and the history of one stretch."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from roadrisk.arrays import Floats, Ints, changes
from roadrisk.markings.clusters import Clusters
from roadrisk.markings.condition import worst_visits
from roadrisk.markings.cycles import History
from roadrisk.markings.survey import Survey
from roadrisk.views.charts import Trace, chart, curve, level_line
from roadrisk.views.colours import CONDITION, cluster_colour, line_style
from roadrisk.views.condition import CLASSES, condition_class, reading_title
from roadrisk.views.escape import for_chart
from roadrisk.views.places import marker_names, round_markers

TICKS = 11


def strip_chart(history: History, clusters: Clusters, way: int, line: str | None = None) -> go.Figure:
    """One road and direction: its clusters on top, then a row per campaign for one line, or for the worst."""
    survey = history.survey
    members = np.flatnonzero(survey.segments["way"] == way)
    column, edges = _columns(survey, members)
    visits = worst_visits(
        history, history.visits[history.visits["segment"].between(*members[[0, -1]])], line, "campaign"
    )
    campaigns = survey.campaigns["name"][~survey.campaigns["left_out"]]
    cells = np.searchsorted(campaigns.index, visits["campaign"]), column[visits["segment"] - members[0]]
    classes, readings = np.full((2, len(campaigns), len(edges) - 1), np.nan, np.float32)
    classes[cells], readings[cells] = condition_class(visits["margin"]), visits["rl"]
    labels, names = np.full((1, len(edges) - 1), np.nan), np.full(len(edges) - 1, "", dtype=object)
    labels[0, column] = clusters.label[members] - 1
    names[column] = [for_chart(name) for name in marker_names(survey, members)]

    colours = [cluster_colour(number + 1) for number in range(clusters.count)]
    place = "PR %{text}" if survey.has_positions else "%{text}"
    top = _bands(labels, edges, -1.7, colours, names, labels + 1, place + ": cluster %{customdata}")
    rows = _bands(classes, edges, -0.5, CONDITION, names, readings, place + " reads %{customdata:.4~g}")
    legend = [*((f"Cluster {n}", colour) for n, colour in enumerate(colours, 1)), *zip(CLASSES, CONDITION, strict=True)]
    traces = [top, rows, *(_swatch(name, colour) for name, colour in legend)]
    ticks = round_markers(survey, members, TICKS)
    x: Trace = {"title": "Position (PR)" if survey.has_positions else "Segment, in order of name", "zeroline": False}
    x |= {
        "tickvals": edges[column[ticks]],
        "ticktext": names[column[ticks]],
        "ticks": "outside",
        "range": edges[[0, -1]],
    }
    y: Trace = {"title": "Campaign", "tickvals": [-1.2, *range(len(campaigns))], "ticktext": ["Cluster", *campaigns]}
    y |= {"range": [len(campaigns) - 0.5, -2.5], "showgrid": False, "zeroline": False}
    return chart(traces, x, y, min(190 + 24 * len(campaigns), 800))


def _columns(survey: Survey, members: Ints) -> tuple[Ints, Floats]:
    """Each segment's column, and the edges of the columns. A gap in the road gets an empty one."""
    if not survey.has_positions:
        return np.arange(len(members)), np.arange(len(members) + 1.0)
    start = survey.segments["position"].to_numpy()[members]
    last = np.roll(changes(survey.segments["chain"].to_numpy()[members]), -1)
    edges = np.union1d(start, start[last] + survey.segment_length)
    return np.searchsorted(edges, start), edges


def _bands(values: Any, edges: Floats, top: float, colours: Sequence[str], names: Any, shown: Any, hover: str) -> Trace:
    scale = [[(index + end) / len(colours), colour] for index, colour in enumerate(colours) for end in (0, 1)]
    return {
        "type": "heatmap", "z": values, "x": edges, "y": top + np.arange(len(values) + 1), "colorscale": scale,
        "zmin": -0.5, "zmax": len(colours) - 0.5, "showscale": False, "hoverongaps": False, "ygap": 2,
        "text": np.broadcast_to(names, values.shape), "customdata": shown, "hovertemplate": f"{hover}<extra></extra>",
    }  # fmt: skip


def _swatch(name: str, colour: str) -> Trace:
    marker = {"color": colour, "size": 14, "symbol": "square"}
    return {"type": "scatter", "mode": "markers", "x": [None], "y": [None], "name": name, "marker": marker}


def stretch_chart(history: History, first: int, last: int) -> go.Figure:
    """The mean reading of each line on a stretch. A curve breaks where most of the stretch was repainted."""
    visits = history.visits[history.visits["segment"].between(first, last)]
    repainted = ~changes(visits["marking"].to_numpy()) & changes(visits["cycle"].to_numpy())
    means = visits.assign(repainted=repainted).groupby(["line", "campaign"])[["day", "rl", "repainted"]].mean()
    traces = []
    for line, rows in means.groupby("line"):
        breaks = np.flatnonzero(rows["repainted"] > 0.5)
        dates = rows["day"].to_numpy().astype("datetime64[D]")
        x, y = np.insert(dates, breaks, dates[breaks]), np.insert(rows["rl"].round(2).to_numpy(), breaks, np.nan)
        colour, dash, symbol = line_style(line)
        traces.append(
            curve(x, y, for_chart(history.survey.lines[line]), colour, dash, 2)
            | {"mode": "lines+markers", "marker": {"symbol": symbol, "size": 9}, "showlegend": True}
        )
    shapes = [level_line(value, f"threshold {value:g}") for value in visits["threshold"].unique()]
    return chart(traces, "Campaign", {"title": reading_title(history), "rangemode": "tozero"}, 320, shapes=shapes)
