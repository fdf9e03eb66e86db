"""Maintenance plans in words and tables."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from roadrisk.intake.components import ComponentTable
from roadrisk.lifetimes.weibull import mean_life
from roadrisk.maintenance.plan import Plan
from roadrisk.maintenance.road import Basis, Zone
from roadrisk.maintenance.schedule import Curve, Round
from roadrisk.maintenance.sensitivity import FRAGILE, Scenario
from roadrisk.markings.survey import Survey
from roadrisk.views.places import stretch_names
from roadrisk.views.words import Headline, duration, listed, money, percent, rounded

EXAMPLE_COSTS = "Some costs are still examples. Enter your own under Costs before quoting any amount."
ON_FAILURE = "repaint on failure"
WHY = {
    "better": "The cluster's own fit: it foretold later lifetimes better than the whole road's.",
    "no_better": "The whole road's fit: the cluster's own did not foretell later lifetimes clearly better.",
    "unchecked": "The whole road's fit: there are too few later repaints to check the cluster's own on.",
    "one_cluster": "The whole road's fit, as there is one cluster.",
    "no_own_fit": "The whole road's fit, as the cluster has none of its own.",
    "chosen_own": "The cluster's own fit, as you chose. It may exaggerate the difference from other clusters.",
    "chosen_pooled": "The whole road's fit, as you chose.",
    "no_fit": "None: this line has no lifetime estimate, so it is left out of the plan.",
}
MAX_NAMED = 6


def _names(plan: Plan, components: Sequence[int]) -> str:
    names = [plan.system.components[component].name for component in components]
    return listed(names if len(names) <= MAX_NAMED else [*names[:3], f"{len(names) - 3} others"])


def _round_words(plan: Plan, each: Round) -> str:
    period = duration(each.dates[-1])
    if len(each.dates) == 1:
        return f"{_names(plan, each.components)} together every {period} months"
    return f"{_names(plan, each.components)} in a round of {len(each.dates)} visits every {period} months"


def advice(plan: Plan) -> str:
    schedule = plan.advised.schedule
    grouped = {component for each in schedule.rounds for component in each.components}
    alone = [(number, age) for number, age in enumerate(schedule.ages) if number not in grouped]
    parts = [_round_words(plan, each) for each in schedule.rounds]
    parts += [f"{_names(plan, [number])} at {duration(age)} months" for number, age in alone if np.isfinite(age)]
    if len(parts) > MAX_NAMED:
        parts = [*parts[:3], "the others as the tables say"]
    if failing := [number for number, age in alone if np.isinf(age)]:
        parts.append(f"{_names(plan, failing)} on failure")
    return "repaint " + "; ".join(parts)


def _totals(zones: Sequence[Zone]) -> tuple[float, float]:
    """A year: the individual plans' cost, and what the advised ones save."""
    return 12 * sum(zone.individual_cost for zone in zones), 12 * sum(zone.saving for zone in zones)


def saving_sentence(zones: Sequence[Zone]) -> str:
    cost, saving = _totals(zones)
    if saving <= 0:
        return "At these costs, grouping saves nothing."
    where = " in all" if len(zones) > 1 else ""
    return f"Grouping saves about {money(saving, zones[0].policy.costs.currency)} a year{where} ({saving / cost:.1%})."


def plan_figures(zones: Sequence[Zone], zone: Zone) -> list[Headline]:
    (cost, saving), currency, plan = _totals(zones), zone.policy.costs.currency, zone.plan
    curve, alone = plan.advised.curve, plan.individual.curve
    return [
        ("Cost a year, in all", money(cost - saving, currency), "failures included"),
        ("Saved by grouping, a year", money(saving, currency), f"{saving / cost:.1%} of line by line" if cost else ""),
        ("Mean reliability, this plan", percent(curve.mean), f"{percent(alone.mean)} line by line"),
        ("Lowest reliability, this plan", percent(curve.minimum), f"{percent(alone.minimum)} line by line"),
    ]


def plan_notes(plan: Plan) -> list[str]:
    """What a manager should know before presenting this plan."""
    notes, floor, grouped, alone = [], plan.options.floor, plan.grouped, plan.individual
    if grouped.schedule.rounds and not plan.grouping_pays:
        notes.append(
            f"Grouping shows a profit on paper, but played out it costs {abs(grouped.cost / alone.cost - 1):.1%} more "
            "than line by line, so it is not advised."
            if grouped.cost >= alone.cost
            else "No grouped plan was found that keeps the floor."
        )
    for each in plan.dropped:
        notes.append(f"Grouping {_names(plan, each.components)} loses money when played out, so they stay apart.")
    lower = [
        f"the {name} from {percent(before)} to {percent(after)}"
        for name, before, after in (
            ("mean", alone.curve.mean, grouped.curve.mean),
            ("lowest", alone.curve.minimum, grouped.curve.minimum),
        )
        if plan.grouping_pays and round(after, 2) < round(before, 2)
    ]
    if lower:
        notes.append(f"Grouping lowers reliability: {listed(lower)}.{'' if floor else ' A floor can limit that.'}")
    if plan.forced:
        notes.append(f"But for the floor, {_names(plan, plan.forced)} would be repainted on failure only.")
    if not plan.advised.keeps_floor:
        notes.append(f"No plan keeps reliability at {percent(floor)} or more, and this one does not. Lower the floor.")
    elif plan.free_cost:
        price = plan.advised.cost / plan.free_cost - 1
        notes.append(
            f"Keeping reliability at {percent(floor)} or more changes the cost by {price:+.0%}. "
            "The advice and the charts keep the floor; the tables of best ages and groups ignore it."
        )
    if beyond := np.flatnonzero(
        np.isfinite(plan.ages.planned) & (plan.ages.planned > plan.horizon * (1 + 1e-9))
    ).tolist():
        notes.append(
            f"Due only after the horizon of {duration(plan.horizon)} months, so in no group: {_names(plan, beyond)}."
        )
    if plan.options.solver == "exact" and plan.solution.gap != 0:
        bound = "" if plan.solution.gap is None else f" The best may add up to {plan.solution.gap:,.0f} to the profit."
        notes.append(f"The solver ran out of time, so this is the best grouping found, not a proven best.{bound}")
    return notes


def ages_table(plan: Plan, table: ComponentTable | None = None, system: str = "") -> pd.DataFrame:
    ages, parts = plan.ages, plan.system.components
    advised = [
        f"at {duration(age)} months{' (set)' * bool(typed)}" if np.isfinite(age) else ON_FAILURE
        for age, typed in zip(ages.planned, ages.typed, strict=True)
    ]
    shown = pd.DataFrame(
        {
            "Line": [part.name for part in parts],
            "Weibull law": [f"W({part.scale:.4g}, {part.shape:.3g})" for part in parts],
            "Mean life (months)": [rounded(float(mean_life(part.scale, part.shape))) for part in parts],
            "Best age (months)": [rounded(age) if age < 1e6 else np.nan for age in ages.best],
            "On its own": advised,
            "Cost a year": (12 * ages.rate).round(),
            "Saved by planning (%)": (100 * (1 - ages.rate / ages.failure_rate)).round(1),
        }
    )
    if table is None:
        return shown
    own = table.attributes[table.rows["system"] == system].reset_index(drop=True)
    return shown.join(own.drop(columns=_of_systems(table)).rename(columns={name: f"{name} (file)" for name in shown}))


def _of_systems(table: ComponentTable) -> list[str]:
    """The file's other columns that describe a whole system, not its components."""
    distinct = table.attributes.groupby(table.rows["system"]).nunique(dropna=False)
    return [name for name in distinct if len(distinct) > 1 and distinct[name].max() == 1]


def groups_table(plan: Plan) -> pd.DataFrame:
    names = [", ".join(plan.system.components[member].name for member in group.members) for group in plan.groups]
    return pd.DataFrame(
        {
            "Month": [round(group.date, 2) for group in plan.groups],
            "Repainted together": names,
            "Profit on paper": [round(group.profit, 2) for group in plan.groups],
        }
    )


def profit_sentence(plan: Plan, currency: str) -> str:
    saving, cost = 12 * plan.saving, 12 * plan.individual.cost
    if all(len(group.members) == 1 for group in plan.groups):
        return "No two repaints gain from being done together."
    return (
        f"For one site, the paper's formula gives a profit of {money(plan.profit, currency)} over the first "
        f"{duration(plan.horizon)} months. Playing both plans out with failures gives the saving to quote: "
        f"{money(saving, currency)} a year, {saving / cost:.1%} of {money(cost, currency)}."
    )


def curves(plan: Plan) -> dict[str, Curve]:
    grouped = "Grouped" if plan.grouping_pays or not plan.grouped.schedule.rounds else "Grouped (not advised)"
    return {"No maintenance": plan.unmaintained, "Line by line": plan.individual.curve, grouped: plan.grouped.curve}


def reliability_table(plan: Plan) -> pd.DataFrame:
    return pd.DataFrame(
        {"Plan": name, "Mean reliability": round(curve.mean, 3), "Lowest": round(curve.minimum, 3)}
        for name, curve in curves(plan).items()
    )


def zones_table(zones: Sequence[Zone]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Plan": zone.name,
            "Sites": zone.count,
            "Cost a year": round(12 * (zone.individual_cost - zone.saving)),
            "Saved a year": round(12 * zone.saving),
            "Saved (%)": round(100 * zone.plan.saving / zone.plan.individual.cost, 1),
            "Advice": advice(zone.plan),
        }
        for zone in zones
    )


def file_remarks(table: ComponentTable, system: str) -> str:
    """What the file's other columns say of a system, such as the figures that a paper printed for it."""
    first = table.attributes[table.rows["system"] == system].iloc[0]
    said = [f"{name}: {first[name]}" for name in _of_systems(table) if pd.notna(first[name])]
    return f"In the file: {' · '.join(said)}" if said else ""


def _costed_sites(zones: Sequence[Zone]) -> pd.DataFrame:
    """With each site's yearly cost before and after grouping."""
    parts = [
        zone.sites.assign(
            plan=zone.name,
            before=12 * zone.site_costs(zone.plan.individual),
            after=12 * zone.site_costs(zone.plan.advised),
        )
        for zone in zones
        if zone.sites is not None
    ]
    return pd.concat(parts).sort_values("first")


def sites_table(survey: Survey, zones: Sequence[Zone]) -> pd.DataFrame:
    sites = _costed_sites(zones)
    return pd.DataFrame(
        {
            "Stretch": stretch_names(survey, sites["first"], sites["last"]),
            "Length (km)": sites["km"].round(3),
            "Cluster": sites["cluster"],
            "Plan": sites["plan"],
            "Cost a year": sites["after"].round(),
            "Saved a year": (sites["before"] - sites["after"]).round(),
        }
    )


def clusters_table(zones: Sequence[Zone]) -> pd.DataFrame:
    """The saving on the sites where each cluster is the commonest."""
    sums = _costed_sites(zones).groupby("cluster", as_index=False)[["km", "before", "after"]].sum()
    return pd.DataFrame(
        {
            "Cluster": sums["cluster"],
            "Length of its sites (km)": sums["km"].round(1),
            "Cost a year": sums["after"].round(),
            "Saved a year": (sums["before"] - sums["after"]).round(),
            "Saved (%)": (100 * (1 - sums["after"] / sums["before"])).round(1),
        }
    )


def bases_table(bases: Sequence[Basis]) -> pd.DataFrame:
    return pd.DataFrame({"Cluster": basis.cluster, "Line": basis.line, "Rests on": WHY[basis.why]} for basis in bases)


def basis_sentence(zone: Zone) -> str:
    reasons: dict[str, dict[str, None]] = {}
    for basis in zone.bases:
        reasons.setdefault(WHY[basis.why], {})[basis.line] = None
    served = f"This plan serves cluster{'s' * (len(zone.clusters) > 1)} {listed(map(str, zone.clusters))}."
    rests = [f"For {listed(lines)} it rests on t{why[1:]}" for why, lines in reasons.items()]
    return " ".join([served, *rests])


def basis_doubts(zone: Zone, bases: Sequence[Basis]) -> list[str]:
    doubts = []
    if unfitted := dict.fromkeys(basis.line for basis in bases if basis.summary is None):
        doubts.append(f"Left out of the plans and their costs, for lack of a lifetime estimate: {listed(unfitted)}.")
    if shaky := dict.fromkeys(basis.line for basis in zone.bases if basis.summary and basis.summary.warnings):
        doubts.append(f"The lifetime of {listed(shaky)} is a shaky estimate; the Lifetimes page says why.")
    if zone.sites is not None and any(basis.own for basis in zone.bases) and zone.sites["purity"].mean() < 0.7:
        doubts.append("This cluster is scattered: much of each of its sites belongs to other clusters.")
    return doubts


def sensitivity_sentence(scenarios: Sequence[Scenario]) -> str:
    worst = max(scenarios, key=lambda scenario: scenario.regret)
    if worst.regret < FRAGILE:
        return f"The advice is robust: in each case below it costs at most {worst.regret:.1%} more than the best plan."
    return (
        f"The advice is fragile. In the case “{worst.name.lower()}”, following it costs {worst.regret:.1%} more than "
        "the best plan. Firm up that figure before presenting."
    )


def sensitivity_table(plan: Plan, scenarios: Sequence[Scenario]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            "Case": scenario.name,
            "Today's advice costs more (%)": round(100 * scenario.regret, 1),
            "Grouping saves (%)": round(100 * scenario.plan.saving / scenario.plan.individual.cost, 1),
            "Best plan then": advice(scenario.plan).removeprefix("repaint "),
        }
        for scenario in [Scenario("As entered", plan, 0), *scenarios]
    )
