"""Choosing the fit on show, which the Lifetimes and Goodness of fit pages share."""

from dataclasses import dataclass
from functools import lru_cache

import pandas as pd
import streamlit as st

from roadrisk.intake.lifetimes import LifetimeTable
from roadrisk.lifetimes.goodness import Goodness, check_fit, check_table
from roadrisk.lifetimes.summary import Summary, comparable, compare, summarise
from roadrisk.markings.cycles import History
from roadrisk.markings.doubts import lifetimes_need
from roadrisk.markings.lives import Group
from roadrisk.ui import campaigns, results, show
from roadrisk.ui.controls import choose
from roadrisk.views.colours import cluster_colour
from roadrisk.views.lifetimes import CLUSTER_CAUTION, FALLBACK, group_name

Source = History | LifetimeTable


@dataclass(frozen=True, eq=False)
class Fit:
    name: str
    source: Source
    group: Group

    @property
    def summary(self) -> Summary:
        return self.group.in_use

    @property
    def unit(self) -> str:
        return self.source.unit if isinstance(self.source, LifetimeTable) else "months"

    @property
    def colour(self) -> str:
        return cluster_colour(None if self.group.fallback else self.group.cluster)

    @property
    def doubts(self) -> list[str]:
        """About the data behind the fit."""
        if isinstance(self.source, LifetimeTable):
            return []
        return results.doubts_of_lifetimes(self.source) + results.doubts_of_campaigns(self.source)

    @property
    def cautions(self) -> list[str]:
        if self.group.fallback:
            return [f"{FALLBACK} {self.group.own.mle.reason}", *self.summary.warnings, *self.doubts]
        by_cluster = self.group.cluster and len(self.summary.rows) < len(_whole(self.source).rows)
        return [*self.summary.warnings, *self.doubts, *([CLUSTER_CAUTION] if by_cluster else [])]


def choose_fit(title: str) -> tuple[Fit, list[Fit]]:
    """Open a page, and return the fit that the user chose and all that there are."""
    history = campaigns.open_page(title, "lifetimes")
    sources: dict[str, Source] = {"The campaigns": history} if history and len(history.cycles) else {}
    sources |= {table.account.name: table for table in results.data("lifetimes")}
    if not sources:
        show.lacking((history and lifetimes_need(history)) or f"{campaigns.NO_CAMPAIGNS} Or a table of lifetimes.")
    with st.sidebar:
        source = choose("Lifetimes from", sources) if len(sources) > 1 else next(iter(sources.values()))
    if isinstance(source, LifetimeTable):
        fits = _table_fits(source)
        with st.sidebar:
            return choose("Part of the table", {fit.name: fit for fit in fits}) if len(fits) > 1 else fits[0], fits

    clusters = campaigns.clusters_of(source)
    with st.spinner("Fitting the lifetimes"):
        fits = [Fit(group_name(group), source, group) for group in results.groups(source, clusters)]
    with st.sidebar:
        numbers = {f"Cluster {number}": number for number in range(1, clusters.count + 1)}
        cluster = choose("Cluster", {"Whole road": None} | numbers)
        return choose(
            "Line", {fit.group.line or "All lines": fit for fit in fits if fit.group.cluster == cluster}
        ), fits


@lru_cache(results.KEPT)
def _whole(source: Source) -> Summary:
    return summarise(source.rows) if isinstance(source, LifetimeTable) else results.pooled_lives(source)[0].own


@lru_cache(results.KEPT)
def _table_fits(table: LifetimeTable) -> list[Fit]:
    parts = {"Whole table": _whole(table)}
    for name in attributes(table, _whole(table))[:3]:
        parts |= {f"{name}: {value}": part for value, part in comparison(table, _whole(table), name).items()}
    return [Fit(name, table, Group(None, None, part)) for name, part in parts.items()]


def _values(source: Source, summary: Summary, name: str) -> pd.Series:
    if isinstance(source, LifetimeTable):
        return source.attributes[name].loc[summary.rows.index]
    return source.attribute(name, summary.rows)


@lru_cache(4 * results.KEPT)
def attributes(source: Source, summary: Summary) -> list[str]:
    """The attributes by which these lifetimes can be compared."""
    table = source.attributes if isinstance(source, LifetimeTable) else source.survey.readings.attributes
    return [name for name in table if comparable(_values(source, summary, name))]


@lru_cache(4 * results.KEPT)
def comparison(source: Source, summary: Summary, name: str) -> dict[str, Summary]:
    return compare(summary.rows, _values(source, summary, name))


@lru_cache(200)
def _goodness(source: Source, summary: Summary) -> Goodness:
    if isinstance(source, LifetimeTable):
        return check_table(summary)
    return check_fit(summary, source.schedules(summary.rows))


def goodness(fit: Fit) -> Goodness:
    with st.spinner("Testing the fit against 999 simulated samples"):
        return _goodness(fit.source, fit.summary)
