from functools import partial

import streamlit as st

from roadrisk.ui import campaigns, frame, results, road, show
from roadrisk.ui.controls import choose
from roadrisk.views import cluster_charts, road_map, strip
from roadrisk.views import clusters as view
from roadrisk.views.places import way_names

frame.ensure()
history = campaigns.open_page("Clusters") or show.lacking(campaigns.NO_CAMPAIGNS)
survey, clusters = history.survey, campaigns.clusters_of(history)

with st.sidebar:
    campaigns.cluster_controls(history, clusters)
    way = road.choose_way(survey)
    by_reading = survey.has_coordinates and choose("Colour the map by", {"Cluster": False, "Latest reading": True})
    line = road.choose_line(survey)

show.answer(view.cluster_sentence(history, clusters))
show.figures(view.cluster_figures(history, clusters))
show.warnings(results.doubts_of_campaigns(history))
colouring = road_map.by_reading(history, line) if by_reading else road_map.by_cluster(clusters)
road.show_map(survey, colouring, way, partial(road.pick_stretch, survey))

names = ["Along the road", road.STRETCH_TAB, "Profiles", "What sets clusters apart", "How many clusters"]
along, stretch, profiles, apart, how_many = st.tabs(names, key=road.TABS, on_change="rerun")
if along.open:
    with along:
        show.caption(f"{way_names(survey)[way or 0]}, {line or 'the worst line of each segment'}. White: no reading.")
        show.chart(strip.strip_chart(history, clusters, way or 0, line), "strip_chart")
if stretch.open:
    with stretch:
        first, last = road.choose_stretch(history, clusters, way)
        show.chart(strip.stretch_chart(history, first, last), "stretch_history")
        show.caption("The mean reading over the stretch. A curve breaks where most of the stretch was repainted.")
        if len(layings := view.stretch_cycles(history, first, last)):
            show.table(layings, "stretch_layings")
if profiles.open:
    with profiles:
        show.chart(cluster_charts.profile_chart(history, clusters), "cluster_profiles")
        show.caption("The mean reading of each cluster, line by line.")
if apart.open:
    with apart:
        if famd := results.attributes_famd(history, clusters):
            for cluster, sentence in view.trait_sentences(famd).items():
                show.text(f"Cluster {cluster}: {sentence}")
            show.chart(cluster_charts.famd_chart(famd), "famd")
            show.caption("Factor analysis of mixed data (FAMD): a cluster lies towards the attributes common in it.")
        else:
            show.info("Add columns such as surface, lanes or traffic to see what sets each cluster apart.")
if how_many.open:
    with how_many:
        left, right = st.columns([3, 2])
        with left:
            show.chart(cluster_charts.dendrogram(clusters), "dendrogram")
        with right:
            show.chart(cluster_charts.semi_partial_chart(clusters), "semi_partial_r2")
        show.caption("Each bar is what one more cluster explains. The proposal stops where the bars fall most steeply.")

show.heading("The clusters")
show.table(view.cluster_table(history, clusters))
show.download("Download each segment's cluster", partial(view.segment_table, history, clusters), "segments")
with st.expander("Method"):
    show.text(
        "Ward's hierarchical clustering merges the most alike segments, all lines together, until one tree is left. "
        f"{view.basis_sentence(history, clusters)} A missed campaign or a missing line is estimated from the "
        "segment's other readings. Any road can be cut into clusters, even one that wears the same everywhere: "
        "trust those that form long stretches or go with an attribute."
    )
