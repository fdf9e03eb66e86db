"""What was read, and how the markings stand at their latest readings."""

import numpy as np
import pandas as pd

from roadrisk.arrays import Floats, Ints
from roadrisk.intake.account import Account
from roadrisk.markings.condition import condition, latest_visits
from roadrisk.markings.cycles import History
from roadrisk.markings.survey import Survey
from roadrisk.views.places import extent
from roadrisk.views.words import Headline, campaign_date, counted, listed, percent

CLASSES = ("At or under the threshold", "Up to a third above it", "Well above it")


def condition_class(margin: Floats) -> Ints:
    """Each reading's place in `CLASSES`, from its ratio to the threshold."""
    return np.digitize(margin, [1, 4 / 3], right=True)


def reading_title(history: History) -> str:
    # Files that grade something else, such as pavements from 0 to 5, must not get a marking's unit.
    return "Reading (mcd/m²/lx)" if history.visits["rl"].max() > 20 else "Reading"


def condition_sentence(history: History) -> str:
    table, latest = condition(history), latest_visits(history)
    failed, total = table["failed"].sum(), table["segments"].sum()
    campaigns = history.survey.campaigns["name"]
    sentence = (
        f"{percent(failed / total).capitalize()} of markings are at or under the threshold at their latest reading "
        f"({failed:,} of {total:,})."
    )
    last = latest["campaign"].max()
    older = int((latest["campaign"] < last).sum())
    missed = f", and missed {counted(older, 'marking')}" if older else ""
    return f"{sentence} The last campaign dates from {campaign_date(campaigns[last])}{missed}."


def condition_figures(history: History) -> list[Headline]:
    survey = history.survey
    lines = [
        (
            f"Failed, {row.line}" if len(survey.lines) > 1 else "Failed",
            percent(row.failed / row.segments),
            f"{extent(survey, row.failed)} of {extent(survey, row.segments)}",
        )
        for row in condition(history).nlargest(3, "segments").sort_index().itertuples()
    ]
    return [*lines, ("Readings used", f"{survey.used:,}", f"{len(survey.readings.set_aside):,} set aside")]


def condition_table(history: History) -> pd.DataFrame:
    table = condition(history)
    return pd.DataFrame(
        {
            "Line": table["line"],
            "Threshold": table["threshold"],
            "Segments": table["segments"],
            "At or under it": table["failed"],
            "Share (%)": (100 * table["failed"] / table["segments"]).round(1),
            "Median reading": table["median_rl"].round(1),
        }
    )


def campaign_table(history: History) -> pd.DataFrame:
    campaigns, visits = history.survey.campaigns, history.visits
    by_campaign = visits.assign(failed=visits["rl"] <= visits["threshold"]).groupby("campaign")
    return pd.DataFrame(
        {
            "Campaign": campaigns["name"],
            "Days": campaigns["last"] - campaigns["first"] + 1,
            "Readings": campaigns["readings"],
            "Median reading": by_campaign["rl"].median().round(1),
            "At or under the threshold (%)": (100 * by_campaign["failed"].mean()).round(1),
            "Repaints inferred": by_campaign["inferred"].sum(),
            "Used": np.where(campaigns["left_out"], "left out", "yes"),
        }
    )


def survey_sentence(survey: Survey) -> str:
    left_out = survey.campaigns["left_out"]
    sentence = (
        f"{counted(survey.used, 'reading')} in {counted((~left_out).sum(), 'campaign')}, "
        f"on {counted(len(survey.segments), 'segment')}."
    )
    return f"{sentence} Left out: {listed(survey.campaigns['name'][left_out])}." if left_out.any() else sentence


def account_sentence(account: Account) -> str:
    return f"{account.name}: {counted(account.used, 'row')} read, {len(account.set_aside):,} set aside"
