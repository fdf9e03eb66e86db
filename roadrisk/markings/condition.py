"""The state of the markings at their latest readings, and where they failed straight away."""

import numpy as np
import pandas as pd

from roadrisk.markings.cycles import History
from roadrisk.markings.segments import runs

FIRST_YEAR = 12
ROUND_DAYS = 300


def latest_visits(history: History) -> pd.DataFrame:
    marking = history.visits["marking"].to_numpy()
    return history.visits[np.append(marking[1:] != marking[:-1], True)]


def last_round(history: History) -> int:
    """The first of the latest campaigns that together cover the network once: roads may be read months apart."""
    marking, campaign, day = (history.visits[name].to_numpy() for name in ("marking", "campaign", "day"))
    *earlier, start = np.unique(campaign)
    for number in reversed(earlier):
        own, since = marking[campaign == number], np.unique(marking[campaign >= start])
        if (
            day.max() - day[campaign == number].min() > ROUND_DAYS
            or np.isin(own, since).sum() > min(len(own), len(since)) / 2
        ):
            break
        start = number
    return int(start)


def condition(history: History) -> pd.DataFrame:
    """By line: threshold, segments, failed (at or under it at their latest reading), median_rl."""
    latest = latest_visits(history)
    by_line = latest.assign(failed=latest["rl"] <= latest["threshold"]).groupby("line")
    table = by_line.agg(
        threshold=("threshold", "first"), segments=("rl", "size"), failed=("failed", "sum"), median_rl=("rl", "median")
    )
    return table.rename(index=dict(enumerate(history.survey.lines))).reset_index()


def worst_visits(history: History, visits: pd.DataFrame, line: str | None, *apart: str) -> pd.DataFrame:
    """For each segment (and each value of `apart`), the visit of one line, or else of its worst.

    The added `margin` is the reading over the threshold.
    """
    if line is not None:
        visits = visits[visits["line"] == history.survey.lines.index(line)]
    visits = visits.assign(margin=visits["rl"] / visits["threshold"])
    return visits.sort_values("margin", kind="stable").drop_duplicates(["segment", *apart])


def early_failures(history: History) -> pd.DataFrame:
    """Stretches that had failed when first inspected, the youngest and longest first.

    Columns: first and last segment, segments, line, laid, inferred, age, rl.
    """
    cycles = history.cycles[history.cycles["lower"] == 0].sort_values(["line", "laid", "segment"])
    keys = (cycles[name].to_numpy().astype(np.int64) for name in ("line", "laid"))
    stretches = cycles.groupby(runs(history.survey.segments, cycles["segment"].to_numpy(), *keys)).agg(
        first=("segment", "first"),
        last=("segment", "last"),
        segments=("segment", "size"),
        line=("line", "first"),
        laid=("laid", "first"),
        age=("upper", "max"),
        rl=("first_rl", "mean"),
    )
    stretches["first_year"] = stretches["age"] <= FIRST_YEAR
    stretches = stretches.sort_values(["first_year", "segments", "age"], ascending=[False, False, True])
    return stretches.reset_index(drop=True)
