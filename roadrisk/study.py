"""All the results of a set of campaigns, for pages, commands and reports alike. Each is computed when asked for.

Results are immutable and compare by identity. Each step is cached on the one before, so a setting recomputes only
what depends on it.
"""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

import numpy as np
import pandas as pd

from roadrisk.intake.campaigns import Readings
from roadrisk.intake.lifetimes import LifetimeTable
from roadrisk.lifetimes.goodness import Goodness, check_fit, check_table
from roadrisk.lifetimes.inspections import compare_inspections
from roadrisk.lifetimes.mixtures import rank_mixtures
from roadrisk.lifetimes.summary import Summary
from roadrisk.maintenance.costs import Policy
from roadrisk.maintenance.programme.means import Means
from roadrisk.maintenance.programme.outlook import look_ahead
from roadrisk.maintenance.programme.plan import BudgetCurve, Programme, budget_curve, make_programme
from roadrisk.maintenance.programme.playout import draw_futures
from roadrisk.maintenance.road import Plans, choose_bases, cut_sites, road_zones
from roadrisk.markings import lives
from roadrisk.markings.ages import add_months
from roadrisk.markings.clusters import Clusters, cut_clusters, measure_likeness
from roadrisk.markings.condition import latest_visits
from roadrisk.markings.cycles import History, find_cycles
from roadrisk.markings.doubts import campaign_doubts, lifetime_doubts
from roadrisk.markings.forecast import Forecast, Forecaster, fit_forecaster, forecast
from roadrisk.markings.holdout import Holdout, check_clusters
from roadrisk.markings.selection import Selection, select
from roadrisk.markings.settings import Basis, Settings
from roadrisk.markings.standing import Standing, standing
from roadrisk.markings.survey import Survey, survey
from roadrisk.markings.track_record import TrackRecord, track_record

KEPT = 6  # results of each step, for all visitors together

_survey = lru_cache(KEPT)(survey)
_find_cycles = lru_cache(KEPT)(find_cycles)
_select = lru_cache(4 * KEPT)(select)
_measure_likeness = lru_cache(KEPT)(measure_likeness)
_cut_clusters = lru_cache(4 * KEPT)(cut_clusters)
_pooled_lives = lru_cache(4 * KEPT)(lives.pooled_lives)
_check_clusters = lru_cache(4 * KEPT)(check_clusters)
_campaign_doubts = lru_cache(KEPT)(campaign_doubts)
_lifetime_doubts = lru_cache(KEPT)(lifetime_doubts)
_standing = lru_cache(4 * KEPT)(standing)
_cut_sites = lru_cache(KEPT)(cut_sites)
_fit_forecaster = lru_cache(KEPT)(fit_forecaster)
_forecast = lru_cache(4 * KEPT)(forecast)
_track_record = lru_cache(KEPT)(track_record)
_look_ahead = lru_cache(KEPT)(look_ahead)
_draw_futures = lru_cache(KEPT)(draw_futures)
_make_programme = lru_cache(2 * KEPT)(make_programme)
mixtures_of = lru_cache(4 * KEPT)(rank_mixtures)
inspections_of = lru_cache(4 * KEPT)(compare_inspections)


@lru_cache(200)
def goodness_of(source: History | LifetimeTable, summary: Summary) -> Goodness:
    if isinstance(source, LifetimeTable):
        return check_table(summary)
    return check_fit(summary, source.schedules(summary.rows))


@lru_cache(4 * KEPT)
def _groups(history: History, clusters: Clusters) -> list[lives.Group]:
    pooled = _pooled_lives(history)
    return pooled + lives.cluster_lives(history, clusters, pooled)


@lru_cache(4 * KEPT)
def _plans(history: History, clusters: Clusters, policy: Policy, selection: Selection) -> Plans:
    holdout = _check_clusters(history, clusters) if policy.fits == "checked" else Holdout({})
    bases = choose_bases(_groups(history, clusters), clusters, holdout, policy)
    sites = _cut_sites(history.survey, clusters, policy.site_length)
    return Plans(road_zones(sites, bases, policy, selection.segments(history.survey)[sites["first"]]), bases)


@lru_cache(2 * KEPT)
def _curve_of(programme: Programme) -> list[BudgetCurve]:
    """A place to keep it, since a function that reports progress is no key."""
    return []


@dataclass(frozen=True)
class Study:
    readings: Readings
    settings: Settings = field(default_factory=Settings)
    policy: Policy = field(default_factory=Policy)
    means: Means = field(default_factory=Means)
    selection: Selection = field(default_factory=Selection)
    day: int | None = None  # of the forecast; None: a year after the last reading
    forgiving: bool = False  # of a setting that has outlived the file that it was about

    @cached_property
    def survey(self) -> Survey:
        length, left_out = self.settings.segment_length, self.settings.left_out
        if self.forgiving:
            names = _survey(self.readings, length, ()).campaigns["name"]
            left_out = () if names.isin(left_out).all() else tuple(names[names.isin(left_out)])
        return _survey(self.readings, length, left_out)

    @cached_property
    def history(self) -> History:
        settings = self.settings
        lines = self.survey.lines + (() if self.forgiving else tuple(dict(settings.line_thresholds)))
        thresholds = tuple({line: settings.threshold_of(line) for line in lines}.items())
        return _find_cycles(self.survey, Settings(line_thresholds=thresholds, painting_month=settings.painting_month))

    @property
    def selected(self) -> History:
        return _select(self.history, self.selection)

    @property
    def standing(self) -> Standing:
        return _standing(self.selected)

    @property
    def doubts(self) -> list[str]:
        return _campaign_doubts(self.history)

    @property
    def lifetime_doubts(self) -> list[str]:
        return _lifetime_doubts(self.history)

    @property
    def _basis(self) -> Basis | None:
        return None if self.forgiving and self.history.cycles.empty else self.settings.basis

    @cached_property
    def clusters(self) -> Clusters:
        likeness, count = _measure_likeness(self.history, self._basis), self.settings.clusters
        if self.forgiving:
            count = min(count or likeness.tree.proposed(), likeness.tree.leaves)
        return _cut_clusters(likeness, count)

    @property
    def groups(self) -> list[lives.Group]:
        """The lifetimes on the selected roads, all lines together first."""
        return _groups(_select(self.history, self.selection.all_lines), self.clusters)

    @property
    def line_km(self) -> pd.Series:
        """Of the selected markings, by cluster; 0 where segments have names only."""
        segment = latest_visits(self.selected)["segment"]
        km = self.survey.km[segment] if self.survey.has_positions else np.zeros(len(segment))
        return pd.Series(km).groupby(self.clusters.label[segment]).sum()

    @property
    def plans(self) -> Plans:
        """For the sites on the selected roads. Grouping is about all of a site's lines."""
        return _plans(self.history, self.clusters, self.policy, self.selection.all_lines)

    @property
    def forecaster(self) -> Forecaster:
        return _fit_forecaster(self.history, self.clusters)

    @property
    def next_year(self) -> Forecast:
        return _forecast(self.forecaster, int(add_months(np.array(self.forecaster.last_day), np.array(12))))

    @property
    def due(self) -> tuple[float, float]:
        """What is expected to have failed a year after the last reading, and what painting it costs."""
        survey, found = self.survey, self.next_year
        markings = found.forecaster.markings
        due = found.chance * found.forecaster.weight * self.selection.rows(survey, markings)
        rates = np.array([self.policy.costs.repaint_of(line) for line in survey.lines])
        return float(due.sum()), float(due @ rates[markings["line"]])

    @property
    def forecast(self) -> Forecast:
        if self.day is None or (self.forgiving and self.day < self.forecaster.last_day):
            return self.next_year
        return _forecast(self.forecaster, self.day)

    @property
    def record(self) -> TrackRecord:
        return _track_record(self.history, self._basis, self.settings.clusters)

    @property
    def programme(self) -> Programme:
        """For the whole network, which shares the budget."""
        means = self.means
        outlook = _look_ahead(
            self.forecaster, means.season, means.shortest, self.policy.site_length, means.first_year, self.forgiving
        )
        return _make_programme(outlook, _draw_futures(outlook), self.policy.costs, means)

    def budget_curve(self, progress: Callable[[float], object] = lambda share: None) -> BudgetCurve:
        if not (kept := _curve_of(self.programme)):
            kept.append(budget_curve(self.programme, progress))
        return kept[0]
