"""The state of the markings at their latest readings, and where they failed straight away."""

import numpy as np
import pandas as pd

from roadrisk.markings.cycles import History
from roadrisk.markings.segments import runs


def latest_visits(history: History) -> pd.DataFrame:
    marking = history.visits["marking"].to_numpy()
    return history.visits[np.append(marking[1:] != marking[:-1], True)]


def condition(history: History) -> pd.DataFrame:
    """By line: threshold, segments, failed (at or under it at their latest reading), median_rl."""
    latest = latest_visits(history)
    by_line = latest.assign(failed=latest["rl"] <= latest["threshold"]).groupby("line")
    table = by_line.agg(
        threshold=("threshold", "first"), segments=("rl", "size"), failed=("failed", "sum"), median_rl=("rl", "median")
    )
    return table.rename(index=dict(enumerate(history.survey.lines))).reset_index()


def latest_margin(history: History, line: str | None = None) -> pd.DataFrame:
    """By segment: the latest visit of one line, or of its worst, with `margin`, reading over threshold."""
    latest = latest_visits(history)
    if line is not None:
        latest = latest[latest["line"] == history.survey.lines.index(line)]
    latest = latest.assign(margin=latest["rl"] / latest["threshold"])
    return latest.sort_values(["segment", "margin"]).drop_duplicates("segment").set_index("segment")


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
    stretches["first_year"] = stretches["age"] <= 12
    stretches = stretches.sort_values(["first_year", "segments", "age"], ascending=[False, False, True])
    return stretches.reset_index(drop=True)
