"""Lifetimes in words and tables."""

import calendar
from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from roadrisk.lifetimes.sample import distinct_intervals
from roadrisk.lifetimes.summary import Summary, figures_of
from roadrisk.markings.ages import NO_DAY, as_days, day_at_age, month_of
from roadrisk.markings.condition import FIRST_YEAR, early_failures
from roadrisk.markings.cycles import History
from roadrisk.markings.lives import Group
from roadrisk.views.places import extent_column, stretch_names
from roadrisk.views.words import Headline, duration, figure, rounded, span

FIGURES = {"mean_life": "Mean life", "median": "Median life", "b10": "B10 life", "scale": "Scale", "shape": "Shape"}
FALLBACK = "This cluster and line has no fit of its own, so it falls back on the line's fit over the whole road."
CLUSTER_CAUTION = (
    "Clusters are drawn from the same readings as these lifetimes, which exaggerates the differences between "
    "them and makes their ranges too narrow. For planning, trust the line's fit over the whole road first."
)
MAX_ROWS = 20
_A_CENTURY = 1200


def place_name(group: Group) -> str:
    return "Whole road" if group.cluster is None else f"Cluster {group.cluster}"


def group_name(group: Group) -> str:
    return f"{place_name(group)}, {group.line or 'all lines'}"


def life_sentence(summary: Summary, unit: str = "months", doubts: Sequence[str] = ()) -> str:
    figures, intervals = figures_of(summary.mle), summary.intervals
    if figures is None or intervals is None:
        return f"No estimate. {summary.mle.reason}"
    hedge = "On shaky evidence, markings" if summary.warnings or doubts else "Markings"
    return (
        f"{hedge} last {duration(figures['mean_life'])} {unit} on average (95% range {span(intervals['mean_life'])}). "
        f"One in ten has failed by {duration(figures['b10'])} {unit}."
    )


def life_figures(summary: Summary, unit: str = "months") -> list[Headline]:
    figures, intervals, sample = figures_of(summary.mle), summary.intervals, summary.sample
    observed = ("Lifetimes observed", f"{sample.size:,.0f}", f"{sample.failures:,.0f} ended in failure")
    if figures is None or intervals is None:
        return [observed]
    names = {"mean_life": "Mean life", "median": "Half failed by (median)", "b10": "One in ten failed by (B10)"}
    lives = [
        (name, f"{duration(figures[key])} {unit}", f"95% range {span(intervals[key])}") for key, name in names.items()
    ]
    return [*lives, observed]


def papers_table(summary: Summary, unit: str = "months") -> pd.DataFrame:
    """Censoring interval, count, share, EM failure age and its calendar month."""
    rows = summary.rows[summary.rows["count"] > 0]
    lower, upper, counts = (rows[name].to_numpy(float) for name in ("lower", "upper", "count"))
    ages = summary.em_ages(lower, upper)
    keys = lower, upper
    if "stretch" in rows:
        # No two layings are on the same day, so this table, and it alone, gathers ages by month or by year.
        keys = lower, upper = np.maximum(np.rint(lower), lower > 0), np.maximum(np.rint(upper), 1)
        if len(distinct_intervals(*keys)[0]) > MAX_ROWS:
            keys = np.ceil(lower / 12), np.ceil(upper / 12)
    row = distinct_intervals(*keys)[2]
    ends = pd.DataFrame({"lower": lower, "upper": upper}).groupby(row).agg(["min", "max"]).to_numpy()
    totals = np.bincount(row, counts)
    shown = pd.DataFrame(
        {
            f"Failed between ({unit})": [_interval(*bounds) for bounds in ends],
            "Count": totals.astype(int),
            "Share (%)": (100 * totals / counts.sum()).round(1),
        }
    )
    if summary.em.status != "ok":
        return shown
    shown[f"EM failure age ({unit})"] = [_cell(age) for age in np.bincount(row, ages * counts) / totals]
    if "laid" in rows and unit == "months":
        laid = as_days(rows["laid"])
        dated = (laid != NO_DAY) & (ages < _A_CENTURY)
        months = pd.DataFrame({"month": month_of(day_at_age(laid[dated], ages[dated])), "count": counts[dated]})
        named = {number: _calendar_month(part) for number, part in months.groupby(row[dated])}
        shown["Calendar month"] = [named.get(number, "") for number in range(len(shown))]
    return shown


def _cell(value: float | None, decimals: int = 2) -> float:
    return round(value, decimals) if value and value >= 0.1 else rounded(value, 2)


def _interval(lower_min: float, lower_max: float, upper_min: float, upper_max: float) -> str:
    lower, upper = (
        "–".join(dict.fromkeys(f"{end:g}" for end in ends)) for ends in ((lower_min, lower_max), (upper_min, upper_max))
    )
    if np.isinf(upper_min):
        return f"still good at {lower}"
    return f"at {lower}" if lower == upper else f"{lower} and {upper}"


def _calendar_month(rows: pd.DataFrame) -> str:
    months = rows["month"].to_numpy()
    shares = np.bincount(months % 12, rows["count"].to_numpy(), 12) / rows["count"].sum()
    name = calendar.month_name[int(shares.argmax()) + 1]
    if months.min() == months.max():
        return f"{name} {1970 + months[0] // 12}"
    if shares.max() == 1:
        return f"{name}, various years"
    return f"mostly {name}" if shares.max() > 0.5 else "various"


def fits_table(summary: Summary, unit: str = "months") -> pd.DataFrame:
    """Both fits side by side; the summary must have an estimate."""
    mle, em, intervals = figures_of(summary.mle), figures_of(summary.em), summary.intervals
    assert mle is not None and intervals is not None
    return pd.DataFrame(
        {
            "Figure": [title if key == "shape" else f"{title} ({unit})" for key, title in FIGURES.items()],
            "Maximum likelihood": [_cell(mle[key]) for key in FIGURES],
            "95% range": [span(intervals[key], figure) for key in FIGURES],
            "EM": [_cell(em[key] if em else None) for key in FIGURES],
        }
    )


def interval_sentence(summary: Summary) -> str:
    if not summary.blocks:
        return "Ranges are likelihood-ratio intervals, which take the lifetimes as independent."
    return (
        f"Ranges allow for neighbouring segments wearing together: the fit was repeated without each of "
        f"{summary.blocks} stretches of road in turn."
    )


def _figure_columns(own: Summary, in_use: Summary, unit: str) -> dict[str, object]:
    mle, em, intervals = figures_of(in_use.mle) or {}, figures_of(in_use.em) or {}, in_use.intervals
    if in_use is not own:
        remark = "No fit of its own: the line's is shown"
    else:
        remark = "No estimate" if not mle else "Shaky" if own.warnings else ""
    return {
        "Lifetimes": int(own.sample.size),
        f"Mean life ({unit})": _cell(mle.get("mean_life"), 1),
        "95% range": span(intervals["mean_life"]) if intervals else "",
        "Median": _cell(mle.get("median"), 1),
        "B10": _cell(mle.get("b10"), 1),
        "Scale": _cell(mle.get("scale"), 1),
        "Shape": _cell(mle.get("shape")),
        "EM scale": _cell(em.get("scale"), 1),
        "EM shape": _cell(em.get("shape")),
        "Remark": remark,
    }


def groups_table(groups: Sequence[Group]) -> pd.DataFrame:
    return pd.DataFrame(
        {"Cluster": str(group.cluster or "all"), "Line": group.line or "all"}
        | _figure_columns(group.own, group.in_use, "months")
        for group in groups
    )


def comparison_table(summaries: Mapping[str, Summary], unit: str = "months") -> pd.DataFrame:
    return pd.DataFrame({"Group": name} | _figure_columns(own, own, unit) for name, own in summaries.items())


def comparison_sentence(summaries: Mapping[str, Summary], unit: str = "months") -> str:
    means = {name: figures["mean_life"] for name, own in summaries.items() if (figures := figures_of(own.mle))}
    ranges = {name: intervals["mean_life"] for name, own in summaries.items() if (intervals := own.intervals)}
    if len(means) < 2:
        return "Fewer than two of these groups have an estimate, so they cannot be compared."
    # The pair that is most clearly apart, which need not be the pair with the most extreme estimates.
    short, long = min(ranges, key=lambda name: ranges[name][1]), max(ranges, key=lambda name: ranges[name][0])
    if ranges[short][1] >= ranges[long][0]:
        return (
            f"Mean lives run from {span((min(means.values()), max(means.values())))} {unit}, but their 95% ranges "
            "overlap: these data show no clear difference."
        )
    return (
        f'"{long}" lasts longer than "{short}": {duration(means[long])} {unit} on average against '
        f"{duration(means[short])}. This need not be the cause, as the groups may differ in other ways too."
    )


def early_failure_sentence(history: History) -> str:
    cycles = history.cycles
    at_once = cycles["upper"][cycles["lower"] == 0]
    if at_once.empty:
        return "No marking had failed at its first inspection."
    return (
        f"Over the whole road, {len(at_once):,} of {len(cycles):,} markings had failed when first inspected. "
        f"The {(at_once <= FIRST_YEAR).sum():,} found within a year of laying may be laying defects, "
        "above all where they form a long stretch."
    )


def early_failure_table(history: History) -> pd.DataFrame:
    survey, stretches = history.survey, early_failures(history)
    return pd.DataFrame(
        {
            "Stretch": stretch_names(survey, stretches["first"], stretches["last"]),
            "Line": [survey.lines[line] for line in stretches["line"]],
        }
        | extent_column(survey, stretches["segments"])
        | {
            "Laid": stretches["laid"].dt.strftime("%Y-%m-%d"),
            "Age when found (months)": stretches["age"].round(1),
            "Mean reading": stretches["rl"].round(1),
            "Laying defect?": np.where(stretches["first_year"], "possible", "inspected too late to say"),
        }
    )
