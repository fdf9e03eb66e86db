"""The whole analysis of a set of campaigns. The dashboard runs the same steps, one cache each."""

from dataclasses import dataclass

from roadrisk.intake.campaigns import Readings
from roadrisk.markings.clusters import Clusters, cut_clusters, measure_likeness
from roadrisk.markings.cycles import History, find_cycles
from roadrisk.markings.lives import Group, cluster_lives, pooled_lives
from roadrisk.markings.settings import Settings
from roadrisk.markings.survey import survey


@dataclass(frozen=True, eq=False)
class Analysis:
    history: History
    clusters: Clusters
    groups: list[Group]  # the whole road first


def analyse(readings: Readings, settings: Settings) -> Analysis:
    history = find_cycles(survey(readings, settings.segment_length, settings.left_out), settings)
    clusters = cut_clusters(measure_likeness(history, settings.basis), settings.clusters)
    pooled = pooled_lives(history)
    return Analysis(history, clusters, pooled + cluster_lives(history, clusters, pooled))
