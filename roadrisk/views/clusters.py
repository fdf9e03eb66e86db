"""Clusters in words and tables."""

import numpy as np
import pandas as pd

from roadrisk.language import _
from roadrisk.markings.clusters import Clusters, cluster_stretches
from roadrisk.markings.condition import latest_visits
from roadrisk.markings.cycles import History
from roadrisk.markings.famd import Famd
from roadrisk.markings.selection import Selection
from roadrisk.markings.survey import Survey
from roadrisk.views.places import extent, extent_column, place_columns, stretch_names, way_names
from roadrisk.views.words import Headline, counted, figure, line_title, listed, percent

MAX_TRAITS = 3


def cluster_sentence(history: History, clusters: Clusters) -> str:
    survey, sizes = history.survey, clusters.sizes
    if clusters.count == 1:
        return f"The whole road ({extent(survey, sizes[0])}) is in one cluster."
    if clusters.likeness.basis == "age":
        alike, worst, best = "that wear alike", "fades fastest overall", "holds up best"
    else:
        alike, worst, best = "with similar readings", "reads lowest", "reads highest"
    return (
        f"The road falls into {clusters.count} clusters {alike}. Cluster 1 ({extent(survey, sizes[0])}) {worst} "
        f"and cluster {clusters.count} ({extent(survey, sizes[-1])}) {best}."
    )


def cluster_figures(history: History, clusters: Clusters) -> list[Headline]:
    survey, segments = history.survey, len(clusters.label)
    figures = [
        ("Clusters", str(clusters.count), f"{clusters.likeness.tree.proposed()} proposed"),
        ("They explain", percent(min(clusters.explained, 1)), "of the differences in readings"),
    ]
    if not survey.has_positions:
        return [*figures, ("Segments", f"{segments:,}", "")]
    stretches = len(cluster_stretches(history, clusters))
    return [
        *figures,
        ("Road covered", extent(survey, segments), counted(segments, "segment")),
        (
            "Mean stretch in one cluster",
            extent(survey, segments / stretches),
            counted(stretches, "stretch", "stretches"),
        ),
    ]


def basis_sentence(history: History, clusters: Clusters) -> str:
    if clusters.likeness.basis == "age":
        sentence = "Segments are compared by their readings at equal age, not by their repaint calendars."
        if ageless := len(clusters.label) - history.cycles["segment"].nunique():
            sentence += f" Of them, {ageless:,} have no known age, and are placed less surely."
        return sentence
    if history.visits["campaign"].nunique() == 1:
        return "With one campaign and no ages, the clusters show today's condition, not how fast markings wear."
    return "Segments are compared campaign by campaign, so the clusters reflect repaint dates as well as wear."


def cluster_table(history: History, clusters: Clusters) -> pd.DataFrame:
    latest = latest_visits(history)
    failed = (latest["rl"] <= latest["threshold"]).groupby(clusters.label[latest["segment"]]).mean()
    stretches = cluster_stretches(history, clusters)
    longest = stretches.loc[stretches.groupby("cluster")["segments"].idxmax()]
    table = pd.DataFrame(
        {"Cluster": np.arange(1, clusters.count + 1)}
        | extent_column(history.survey, clusters.sizes)
        | {
            "Share of the road (%)": (100 * clusters.sizes / clusters.sizes.sum()).round(1),
            "At or under the threshold (%)": (100 * failed.to_numpy()).round(1),
        }
    )
    if history.survey.has_positions:
        table["Longest stretch"] = stretch_names(history.survey, longest["first"], longest["last"])
    return table


def segment_table(history: History, clusters: Clusters) -> pd.DataFrame:
    survey = history.survey
    table = place_columns(survey).assign(cluster=clusters.label)
    return table.join(survey.segments[["lat", "lon"]].round(6)) if survey.has_coordinates else table


def trait_sentences(famd: Famd) -> dict[int, str]:
    """What sets each cluster apart from the whole road."""
    sentences = {}
    for cluster in famd.clusters["cluster"]:
        traits = [
            f"{trait.attribute} averages {figure(trait.inside)} (whole road: {figure(trait.overall)})"
            if trait.value is None
            else f"{percent(trait.inside)} has {trait.attribute} “{trait.value}” (whole road: {percent(trait.overall)})"
            for trait in famd.traits[famd.traits["cluster"] == cluster].head(MAX_TRAITS).itertuples()
        ]
        sentences[cluster] = listed(traits) + "." if traits else "no attribute sets it apart from the rest of the road."
    return sentences


def strip_caption(survey: Survey, selection: Selection) -> str:
    place = way_names(survey)[selection.longest_way(survey)]
    if len(survey.lines) > 1:
        place += ", " + (line_title(selection.line) if selection.line else _("the worst line of each segment"))
    return _("{place}. A gap means no reading.", place=place)


def stretch_cycles(history: History, first: int, last: int) -> pd.DataFrame:
    """The layings on a stretch, and how each has fared."""
    cycles = history.cycles[history.cycles["segment"].between(first, last)]
    failed = np.isfinite(cycles["upper"])
    table = (
        cycles.assign(failed=failed, found=cycles["upper"].where(failed))
        .groupby(["line", "laid", "inferred"], as_index=False)
        .agg(segments=("failed", "size"), failed=("failed", "sum"), found=("found", "min"))
    )
    return pd.DataFrame(
        {
            "Line": [history.survey.lines[line] for line in table["line"]],
            "Laid": table["laid"].dt.strftime("%Y-%m-%d"),
            "Date is": np.where(table["inferred"], "inferred", "from the file"),
            "Segments": table["segments"],
            "Failed": table["failed"],
            "First found failed at (months)": table["found"].round(1),
        }
    )
