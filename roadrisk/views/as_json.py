"""What the commands print with --json. Keys may be added, never renamed or removed."""

import json
import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from roadrisk.intake.account import Account
from roadrisk.intake.campaigns import Readings
from roadrisk.intake.components import ComponentTable
from roadrisk.intake.lifetimes import LifetimeTable
from roadrisk.language import _
from roadrisk.lifetimes.fit import WeibullFit
from roadrisk.lifetimes.goodness import Goodness
from roadrisk.lifetimes.mixtures import Mixture
from roadrisk.lifetimes.summary import Summary, figures_of
from roadrisk.maintenance.road import Zone
from roadrisk.markings.condition import condition
from roadrisk.markings.doubts import lifetimes_need
from roadrisk.markings.lives import Group
from roadrisk.study import Study
from roadrisk.views.lifetimes import CLUSTER_CAUTION
from roadrisk.views.maintenance import plan_notes

Json = dict[str, Any]


class _Ready(list[Json]):
    """A long list that needs no more cleaning."""


def dumps(result: Json) -> str:
    return json.dumps(_plain(result), allow_nan=False)


def _plain(value: Any) -> Any:
    """Python's own types, with null for infinity and for no value."""
    if isinstance(value, float):
        return value if math.isfinite(value) else None
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple) and not isinstance(value, _Ready):
        return [_plain(item) for item in value]
    return value.item() if isinstance(value, np.generic) else value


def _fit(fit: WeibullFit) -> Json:
    fields = ("status", "reason", "scale", "shape", "log_likelihood", "iterations")
    figures = figures_of(fit) or {}
    return {name: getattr(fit, name) for name in fields} | {
        name: figures.get(name) for name in ("mean_life", "median", "b10")
    }


def _fits(summary: Summary) -> Json:
    return {"mle": _fit(summary.mle) | {"intervals": summary.intervals}, "em": _fit(summary.em)}


def _summary(summary: Summary) -> Json:
    sample = summary.sample
    columns = (sample.lower, sample.upper, sample.counts.astype(int), summary.em_ages(sample.lower, sample.upper))
    rows = zip(
        *(np.where(np.isfinite(column), column.astype(object), np.array(None)) for column in columns), strict=True
    )
    observations = _Ready(
        {"lower": low, "upper": high, "count": count, "em_age": age} for low, high, count, age in rows
    )
    return {"observations": observations, **_fits(summary), "warnings": summary.warnings}


def _group(group: Group) -> Json:
    fallback = group.fallback and _fits(group.fallback)
    return {"cluster": group.cluster, "line": group.line, **_summary(group.own), "fallback": fallback}


def file_json(account: Account) -> Json:
    return {
        "name": account.name,
        "columns": account.columns,
        "used": account.used,
        "set_aside": account.set_aside.drop(columns="file").to_dict("records"),
        "notes": account.notes,
    }


def readings_json(readings: Readings) -> Json:
    return {"simulated": readings.simulated, "files": [file_json(account) for account in readings.all_accounts]}


def lifetimes_json(table: LifetimeTable, summary: Summary, goodness: Goodness, ranked: Sequence[Mixture]) -> Json:
    return _summary(summary) | {
        "tests": {key: {"statistic": test.statistic, "p_value": test.p_value} for key, test in goodness.tests.items()},
        "verdict": goodness.verdict,
        "replicates": {"used": goodness.replicates, "left_out": goodness.left_out},
        "mixtures": [
            {name: getattr(own, name).tolist() for name in ("shares", "scales", "shapes")}
            | {"model": own.model, "log_likelihood": own.log_likelihood, "bic": own.bic}
            for own in ranked
        ],
        "unit": table.unit,
        "simulated": table.account.simulated,
        "files": [file_json(table.account)],
    }


def markings_json(study: Study) -> Json:
    history, clusters = study.history, study.clusters
    survey, need = history.survey, lifetimes_need(history)
    by_line = [group for group in study.groups if group.line is not None and not need]
    warnings = study.doubts + study.lifetime_doubts
    if need or clusters.count > 1:
        warnings.append(need or _(CLUSTER_CAUTION))
    return {
        "readings": survey.used,
        "set_aside": len(survey.readings.set_aside),
        **readings_json(survey.readings),
        "campaigns": survey.campaigns[["name", "readings", "left_out"]].to_dict("records"),
        "segments": len(survey.segments),
        "condition": condition(history).to_dict("records"),
        "clusters": clusters.count,
        "basis": clusters.likeness.basis,
        "inferred_repaints": history.cycles["inferred"].sum(),
        "overall": _summary(study.groups[0].own),
        "lines": [{"line": group.line} | _summary(group.own) for group in by_line if group.cluster is None],
        "fits": [_group(group) for group in by_line if group.cluster is not None],
        "warnings": warnings,
    }


def _plan(zone: Zone) -> Json:
    plan, ages = zone.plan, zone.plan.ages
    names = [part.name for part in plan.system.components]
    columns = {
        "optimal_age": ages.best,
        "worth_planning": ages.worth_planning,
        "cost_rate": ages.best_rate,
        "cost_rate_on_failure": ages.failure_rate,
        "planned_age": ages.planned,
        "critical": plan.system.critical,
    }
    courses = {"none": plan.unmaintained, "individual": plan.individual.curve, "grouped": plan.grouped.curve}
    return {
        "name": zone.name,
        "components": [
            {"system": zone.name, "name": name} | {key: values[number] for key, values in columns.items()}
            for number, name in enumerate(names)
        ],
        "groups": [
            {
                "system": zone.name,
                "date": group.date,
                "components": [names[n] for n in group.members],
                "profit": group.profit,
            }
            for group in plan.groups
        ],
        "profit": plan.profit,
        "horizon": plan.horizon,
        "gap": plan.solution.gap,
        "advice": "grouped" if plan.grouping_pays else "individual",
        "cost_rate": {"individual": plan.individual.cost, "advised": plan.advised.cost},
        "saving": plan.saving / plan.individual.cost,
        "reliability": {name: {"mean": curve.mean, "minimum": curve.minimum} for name, curve in courses.items()},
        "warnings": plan_notes(plan),
    }


def plan_json(table: ComponentTable, zones: Sequence[Zone]) -> Json:
    systems = [_plan(zone) for zone in zones]
    return {
        "components": [part for system in systems for part in system.pop("components")],
        "groups": [group for system in systems for group in system.pop("groups")],
        "total_profit": sum(system["profit"] for system in systems),
        "systems": systems,
        "simulated": table.account.simulated,
        "files": [file_json(table.account)],
    }
