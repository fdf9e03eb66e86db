"""The road on a page: its map, and the stretch whose history is on show."""

from collections.abc import Callable

import streamlit as st
from streamlit_folium import st_folium

from roadrisk.markings.clusters import Clusters, cluster_stretches
from roadrisk.markings.cycles import History
from roadrisk.markings.survey import Survey
from roadrisk.ui import show
from roadrisk.ui.controls import choose, remember, remembered
from roadrisk.views.places import longest_way, stretch_names, way_names
from roadrisk.views.road_map import Colouring, road_map

TABS = "clusters tab"
STRETCH_TAB = "History of a stretch"


def choose_way(survey: Survey) -> int | None:
    """A road and direction; None for all of them."""
    ways: dict[str, int | None] = {name: number for number, name in enumerate(way_names(survey))}
    if len(ways) == 1:
        return None
    if survey.has_coordinates:
        return choose("Road and direction", {"All roads": None} | ways)
    return choose("Road and direction", ways, default=longest_way(survey))


def choose_line(survey: Survey) -> str | None:
    if len(survey.lines) == 1:
        return None
    return choose("Readings of", {**{line: line for line in survey.lines}, "The worst line": None})


def show_map(survey: Survey, colouring: Colouring, way: int | None, clicked: Callable[[int, int], None]) -> None:
    """`clicked` gets the first and last segment of a stretch that the user clicks."""
    drawn = road_map(survey, colouring, way)
    if drawn is None:
        show.caption("There is no map, as these readings have no coordinates. Add a marker file or a GeoJSON line.")
        return

    def on_click() -> None:
        if feature := st.session_state["map"].get("last_active_drawing"):
            clicked(feature["properties"]["first"], feature["properties"]["last"])

    st_folium(drawn, "map", 330, use_container_width=True, returned_objects=["last_active_drawing"], on_change=on_click)
    if unplaced := int(survey.segments["lat"].isna().sum()):
        show.caption(f"{unplaced:,} of {len(survey.segments):,} segments have no coordinates and are not on the map.")


def pick_stretch(survey: Survey, first: int, last: int) -> None:
    remember("clicked", (survey, first, last))
    remember("Stretch", stretch_names(survey, [first], [last])[0])
    st.session_state[TABS] = STRETCH_TAB


def choose_stretch(history: History, clusters: Clusters, way: int | None) -> tuple[int, int]:
    """The first and last segment of the stretch that was clicked, or of one from a list, longest first."""
    survey, stretches = history.survey, cluster_stretches(history, clusters)
    if way is not None:
        stretches = stretches[survey.segments["way"].to_numpy()[stretches["first"]] == way]
    stretches = stretches.sort_values("segments", ascending=False, kind="stable").head(show.MAX_ROWS)
    ends = list(zip(stretches["first"], stretches["last"], strict=True))
    if (clicked := remembered("clicked")) and clicked[0] is survey:
        ends.insert(0, clicked[1:])
    names = stretch_names(survey, *zip(*ends, strict=True))
    return choose("Stretch", dict(zip(names, ends, strict=True)), help="Click the map, or type a place here.")
