"""Charts that set a bend's model beside its passes."""

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from roadrisk.curves.checks import ProcessCheck
from roadrisk.curves.failure import Assessment, RiskClass
from roadrisk.curves.recognition import Recogniser
from roadrisk.views.charts import chart, curve
from roadrisk.views.colours import BROWN, INK, NEUTRAL, cluster_colour, line_style
from roadrisk.views.curves import UNITS


def density_chart(check: ProcessCheck, colour: str) -> go.Figure:
    table = check.densities
    traces = [
        {
            "type": "bar",
            "x": table.index,
            "y": table["measured"],
            "name": "Measured",
            "marker": {"color": colour, "opacity": 0.4},
        }
    ]
    traces.append(curve(table.index, table["simulated"], "Simulated", colour))
    traces += [
        curve(table.index, table[law], law.capitalize(), *line_style(n)[:2], 1.5)
        for n, law in enumerate(check.distances.index)
    ]
    return chart(traces, "Standard deviations from the class's mean", "Density", bargap=0.05)


def spectrum_chart(check: ProcessCheck, colour: str) -> go.Figure:
    table = check.spectra.iloc[: len(check.spectra) // 3]
    traces = [
        curve(table.index, table["measured"], "Measured", colour),
        curve(table.index, table["simulated"], "Simulated", NEUTRAL, "dash"),
    ]
    return chart(traces, "Cycles per metre", {"title": "Spectral density", "type": "log", "dtick": 1})


def tail_chart(assessment: Assessment, own: RiskClass, criterion: int) -> go.Figure:
    peaks, seen = (
        own.driving.sample.criteria[criterion],
        np.sort(assessment.model.bend.peaks[own.driving.members, criterion]),
    )
    ranks = np.unique(np.geomspace(1, len(peaks.sorted), 80).astype(int))
    traces = [
        {"type": "scatter", "mode": "markers", "x": seen, "y": 1 - (np.arange(len(seen)) + 0.5) / len(seen)}
        | {"name": "Observed", "marker": {"color": BROWN}},
        curve(peaks.sorted[-ranks], ranks / len(peaks.sorted), "Simulated", cluster_colour(own.number), width=4),
    ]
    x = np.linspace(np.quantile(peaks.sorted, 0.8), peaks.sorted[-1], 60)
    traces += [curve(x, tail.beyond(x), tail.law, *line_style(n)[:2], 1.5) for n, tail in enumerate(peaks.tails)]
    y = {"title": "Share of passes beyond", "type": "log", "range": [-5, 0.1], "dtick": 1, "exponentformat": "power"}
    return chart(traces, f"Peak ({UNITS[criterion]})", y)


def tail_table(own: RiskClass, criterion: int) -> pd.DataFrame:
    tails = own.driving.sample.criteria[criterion].tails
    return pd.DataFrame(
        {
            "Law": tail.law,
            "Typical error (%)": round(100 * np.expm1(min(tail.error, 9)), 1),
            "Used": "no" if rank else "yes",
        }
        for rank, tail in enumerate(tails)
    )


def zone_chart(recogniser: Recogniser) -> go.Figure:
    zones = np.array(list(recogniser.agreements))
    colours = np.where(zones == recogniser.zone, INK, NEUTRAL)
    trace = {
        "type": "bar",
        "x": [f"{zone:.0%}" for zone in zones],
        "y": list(recogniser.agreements.values()),
        "marker": {"color": colours},
    }
    y = {"title": "Agreement with the full classes", "tickformat": ".0%", "range": [0, 1]}
    return chart([trace], {"title": "Entry zone, as a share of the bend", "type": "category"}, y, 320)
