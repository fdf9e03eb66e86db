"""The report's parts. Every sentence, figure and table is the one that its page shows."""

import datetime
from collections.abc import Callable, Iterator
from functools import partial

import pandas as pd

from roadrisk.curves.assessed import Bends
from roadrisk.errors import InputError
from roadrisk.language import _, dated
from roadrisk.maintenance.sensitivity import scenarios
from roadrisk.markings.doubts import lifetimes_need
from roadrisk.study import Study, goodness_of, inspections_of, mixtures_of
from roadrisk.views import (
    clusters,
    condition,
    curve_charts,
    curves,
    forecast,
    forecast_charts,
    goodness,
    inspections,
    life_charts,
    lifetimes,
    maintenance,
    maintenance_charts,
    mixtures,
    overview,
    programme,
    programme_charts,
    road_map,
)
from roadrisk.views.cells import set_aside_table
from roadrisk.views.colours import BROWN, CONDITION, INK, NEUTRAL, cluster_colour, line_style
from roadrisk.views.report.about import about
from roadrisk.views.report.content import Part, Plot, Report
from roadrisk.views.report.numbers import bends_sheet, lifetimes_sheet, titled


def gather(study: Study, bends: Bends, today: datetime.date) -> Report:
    makers: dict[str, Callable[[Study], Iterator[Part]]] = {
        _("Overview"): partial(_overview, bends),
        _("Clusters"): _clusters,
        _("Lifetimes"): _lifetimes,
        _("Maintenance"): _maintenance,
        _("Forecast"): _forecast,
        _("Works programme"): partial(_programme, today),
        _("Curve risk"): lambda study: _bends(bends),
    }
    parts, left_out = list[Part](), []
    for title, make in makers.items():
        try:
            parts += make(study)
        except InputError as why:
            left_out.append(_("{part} is left out. {why}", part=title, why=why))
    left_out += bends.problems.values()
    if not study.survey.has_coordinates:
        left_out.append(_("The maps are left out. The readings have no coordinates."))
    subtitle = f"{overview.scope(study)} · {dated(today)}"
    simulated = study.readings.simulated or any(own.model.bend.simulated for own in bends.assessments())
    return Report(study, _("State of the road markings"), subtitle, simulated, parts, left_out, about(study, bends))


def _overview(bends: Bends, study: Study) -> Iterator[Part]:
    standing, trend = study.standing, overview.trend_table(study.standing)
    figures = [*overview.due_figures(study), overview.saving_figure(study), overview.bend_figure(bends)]
    colours = [line_style(line)[0] for line in standing.good]
    yield Part(
        _("Overview"),
        overview.standing_sentence(standing),
        [own for own in figures if own[1] != "–"],
        [
            overview.change_sentence(standing),
            overview.caveats(study),
        ],
        overview.standing_doubts(study),
        road_map.by_reading(study.selected, study.selection.line),
        lambda: [overview.trend_chart(standing, 270)],
        Plot("lines", trend.iloc[:, :-1], _("Above the threshold (%)"), colours),
        {_("Condition"): condition.condition_table(study.selected)},
        {
            _("Trend"): trend,
            _("Campaigns"): condition.campaign_table(study.history),
            _("Rows set aside"): set_aside_table(study.readings.set_aside),
        },
        road_map.worst_line_remark(study.survey, study.selection),
    )
    title, worst = _("Worst stretches"), overview.worst_table(standing)
    yield Part(title, overview.worst_sentence(standing), tables={title: worst.head(10)}, sheets={title: worst})


def _clusters(study: Study) -> Iterator[Part]:
    shown = study.history, study.clusters, study.selection
    table, segments = clusters.cluster_table(*shown), clusters.segment_table(*shown[:2])
    yield Part(
        _("Clusters"),
        clusters.cluster_sentence(*shown),
        clusters.cluster_figures(*shown),
        [clusters.basis_sentence(*shown[:2])],
        colouring=road_map.by_cluster(study.clusters, simplified=True),
        plot=Plot("columns", table.iloc[:, :2], table.columns[1], [cluster_colour(own) for own in table.iloc[:, 0]]),
        tables={_("Clusters"): table},
        sheets={_("Segments"): titled(segments[study.selection.segments(study.survey)])},
    )


def _lifetimes(study: Study) -> Iterator[Part]:
    if need := lifetimes_need(study.history):
        raise InputError(need)
    groups = [own for own in study.groups if study.selection.line in (None, own.line) and own.in_use.sample.size]
    whole = [own for own in groups if own.cluster is None]
    if not whole or not whole[0].own.intervals:
        raise InputError((whole and whole[0].own.mle.reason) or _("No marking shown has a known age."))
    summary, doubts, unit = whole[0].own, [*study.lifetime_doubts, *study.doubts], lifetimes.unit_title("months")
    tested, table = goodness_of(study.history, summary), lifetimes.groups_table(whole)
    often = inspections_of(summary), study.policy.costs, study.line_km.sum()
    sheets = {
        _("Lifetimes"): lifetimes_sheet(groups),
        _("Weibull table"): lifetimes.papers_table(summary),
        _("Goodness of fit"): goodness.tests_table(tested),
        _("How often to inspect"): inspections.inspection_table(*often),
        _("Failed at first inspection"): lifetimes.early_failure_table(study.selected),
    }
    if (counts := goodness.counts_table(tested)) is not None:
        sheets[_("Observed against expected")] = counts
    notes = [goodness.verdict_sentence(tested)]
    if tested.in_doubt:
        ranked = mixtures_of(summary)
        notes.append(mixtures.mixture_sentence(ranked, summary, unit))
        sheets[_("Mixtures")] = mixtures.mixture_table(ranked, unit)
    yield Part(
        _("Lifetimes"),
        lifetimes.life_sentence(summary, "months", doubts),
        lifetimes.life_figures(summary),
        [*notes, inspections.inspection_sentence(*often)],
        [*summary.warnings, *study.lifetime_doubts],
        charts=lambda: [life_charts.reliability_chart(summary, INK)],
        plot=Plot("columns", table.iloc[:, [1, 3]], table.columns[3], [INK]),
        tables={_("Lifetimes"): table.iloc[:, 1:9]},
        sheets=sheets,
    )


def _maintenance(study: Study) -> Iterator[Part]:
    if not (zones := study.plans.zones):
        raise InputError(_("No line has a lifetime estimate."))
    zone, table = zones[0], maintenance.zones_table(zones)

    def stacked(make: Callable[..., pd.DataFrame]) -> pd.DataFrame:
        tables = {maintenance.zone_title(own): make(own.plan, currency=study.policy.costs.currency) for own in zones}
        return pd.concat(tables, names=[_("Plan"), None]).reset_index(level=0)

    yield Part(
        _("Maintenance"),
        maintenance.saving_sentence(zones),
        maintenance.plan_figures(zones, zone),
        [
            _("{zone}: {advice}.", zone=maintenance.zone_title(zone), advice=maintenance.advice(zone.plan)),
            _("This part is about all the lines together.") * bool(study.selection.line),
        ],
        [
            overview.cost_caveat(study),
            *maintenance.plan_notes(zone.plan),
            *maintenance.basis_doubts(zone, study.plans.bases),
        ],
        charts=lambda: [maintenance_charts.reliability_chart(zone.plan)],
        plot=Plot("columns", table.iloc[:, [0, 3]], table.columns[3], [INK]),
        tables={_("Plans"): table},
        sheets={
            _("Best ages"): stacked(maintenance.ages_table),
            _("What to group"): stacked(maintenance.groups_table),
            _("Sites"): maintenance.sites_table(study.survey, zones),
            _("Savings over the road"): maintenance.clusters_table(zones),
            _("Fit to plan on"): maintenance.bases_table(study.plans.bases),
            _("How sure is this"): maintenance.sensitivity_table(zone.plan, scenarios(zone.plan)),
        },
    )


def _forecast(study: Study) -> Iterator[Part]:
    found, record, selection = study.forecast, study.record, study.selection
    table = forecast.lines_table(found, selection)
    yield Part(
        _("Forecast"),
        forecast.forecast_sentence(found, selection),
        forecast.forecast_figures(found, record, selection),
        [forecast.trust_sentence(record)] * (record.verdict == "good"),
        forecast.forecast_doubts(found, record, selection),
        forecast_charts.by_chance(found, selection),
        lambda: [forecast_charts.chance_strip(found, selection)],
        Plot(
            "columns",
            table.iloc[:, [0, 2, 3]],
            "km" if study.survey.has_positions else _("Segments"),
            [NEUTRAL, CONDITION[0]],
        ),
        {_("Forecast"): table} | ({_("Track record"): forecast.record_table(record)} if record.checked else {}),
        {_("Each marking's chance"): titled(forecast.chances_table(found, selection))},
        road_map.worst_line_remark(study.survey, selection),
    )


def _programme(today: datetime.date, study: Study) -> Iterator[Part]:
    found, curve = study.programme, study.budget_curve()
    year, compared = found.outlook.first_year, programme.comparison_table(found)
    first, works = (programme.selected_works(found, study.selection, own) for own in (year, None))
    yield Part(
        _("Works programme"),
        programme.programme_sentence(found),
        programme.programme_figures(found),
        [programme.target_sentence(found), _(programme.COMPARISON), _(programme.WHOLE_NETWORK) * bool(study.selection)],
        programme.programme_doubts(found, study.record, today),
        charts=lambda: [programme_charts.condition_chart(found)],
        plot=Plot("columns", compared.iloc[:, :2], compared.columns[1], [INK, BROWN, NEUTRAL, NEUTRAL]),
        tables={_("Against the usual rules"): compared, _("Year by year"): programme.years_table(found)},
    )
    less, *notes = programme.budget_sentences(found, curve)
    budgets = programme.budget_table(found, curve)
    yield Part(
        _("Condition against budget"),
        less,
        notes=notes,
        charts=lambda: [programme_charts.budget_chart(found, curve)],
        plot=Plot("curves", budgets, _("Above the threshold (%)"), [INK, BROWN]),
        sheets={_("Condition against budget"): budgets},
    )
    yield Part(
        _("Works in {year}", year=year),
        programme.works_sentence(found, first, year),
        colouring=programme_charts.by_works(found, first),
        tables={_("Works"): programme.works_table(found, first).iloc[:, :-1]},
        sheets={_("Works"): programme.works_table(found, works)},
    )


def _bends(bends: Bends) -> Iterator[Part]:
    if bends.riskiest is None:
        raise InputError(_("There are no passes through a bend."))
    own, assessments = bends.assessed(bends.riskiest.name), bends.assessments()
    chances = [(each.name, round(100 * each.failure["any"].probability, 2)) for each in own.classes]
    table = pd.DataFrame(chances, columns=[_("Class"), f"{_('Probability')} (%)"])
    yield Part(
        _("Curve risk"),
        curves.risk_sentence(own),
        curves.risk_figures(own),
        [overview.bend_sentence(bends), curves.where_sentence(own)],
        curves.curve_doubts(own),
        charts=lambda: [curve_charts.plan_view(own)],
        plot=Plot("columns", table, table.columns[1], [cluster_colour(each.number) for each in own.classes]),
        tables={_("The classes"): curves.class_table(own), _("Bends"): curves.ranking_table(assessments)},
        sheets={_("Bends"): bends_sheet(assessments), _("Passes"): curves.pass_table(own)},
    )
