"""What the pages on campaigns share: their opening, and the settings of the analysis."""

import calendar

import streamlit as st

from roadrisk.intake.table import Kind
from roadrisk.markings.clusters import Clusters
from roadrisk.markings.cycles import History
from roadrisk.ui import frame, results, show
from roadrisk.ui.controls import entry, pick, setting
from roadrisk.views.colours import PALETTE
from roadrisk.views.escape import for_markdown

NO_CAMPAIGNS = "This page needs inspection campaigns: a CSV file with a position, a date and a reading on each row."
BASES = {"age": "Reading against age", "history": "Raw history, as in the papers"}


def open_page(title: str, *kinds: Kind) -> History | None:
    """Open a page that shows the campaigns, or else files of these kinds."""
    frame.open_page(title, "campaign", *kinds)
    with st.spinner("Finding repaints and failures"):
        return results.history()


def clusters_of(history: History) -> Clusters:
    with st.spinner("Finding the stretches that wear alike"):
        return results.clusters(history)


def cluster_controls(history: History, clusters: Clusters) -> None:
    tree = clusters.likeness.tree
    st.number_input(
        f"Number of clusters ({tree.proposed()} proposed)", 1, min(len(PALETTE), tree.leaves),
        **setting("settings.clusters", clusters.count),
    )  # fmt: skip
    if len(history.cycles):
        why = "On raw histories, stretches that were repainted in the same years look alike, however they wear."
        pick("Compare segments by", "settings.basis", BASES, clusters.likeness.basis, why)


def threshold_controls(history: History) -> None:
    for line, cell in zip(history.thresholds, show.grid(len(history.thresholds)), strict=True):
        cell.number_input(
            for_markdown(f"Threshold, {line}"), 0.01, 3000.0, step=10.0, format="%g",
            help="A marking has failed at its first reading at or under this. In mcd/m²/lx, or your file's own unit.",
            **entry("settings.line_thresholds", line, history.thresholds[line]),
        )  # fmt: skip


def campaign_controls(history: History) -> None:
    campaigns = history.survey.campaigns
    left, middle, right = st.columns([2, 1, 1])
    left.multiselect(
        "Leave campaigns out", campaigns["name"], max_selections=max(len(campaigns) - 1, 1),
        disabled=len(campaigns) == 1, placeholder="All are used",
        **setting("settings.left_out", list(campaigns["name"][campaigns["left_out"]]), tuple),
    )  # fmt: skip
    middle.selectbox(
        "Usual painting month", range(1, 13), index=None, format_func=calendar.month_name.__getitem__,
        placeholder="Not known",
        help="Dates the repaints that are inferred. Without it they are put midway between campaigns.",
        **setting("settings.painting_month"),
    )  # fmt: skip
    right.number_input(
        "Segment length (m)", 10.0, 100_000.0, step=50.0, format="%g", **setting("settings.segment_length")
    )
