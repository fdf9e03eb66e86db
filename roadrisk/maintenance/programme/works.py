"""From a choice to a list of works with their dates."""

import numpy as np
import pandas as pd

from roadrisk.arrays import Bools, Floats, Ints, changes
from roadrisk.maintenance.programme.outlook import Outlook
from roadrisk.maintenance.programme.problem import Problem
from roadrisk.maintenance.programme.rules import failing_in


def _new_job(outlook: Outlook, painted: Ints) -> Bools:
    return changes(np.cumsum(~outlook.blocks["touching"].to_numpy()), *painted.T)


def painting_days(outlook: Outlook, problem: Problem, choice: Ints) -> Floats:
    """By year and block: when its works start and end; NaN with none.

    The crew goes at an even pace through the season, so never over its capacity, and does the worst visits first.
    """
    days = np.full((problem.years, len(choice), 2), np.nan)
    for year, (opens, closes) in enumerate(outlook.seasons):
        km = problem.km * (choice >> year & 1)
        if not len(blocks := np.flatnonzero(km.any(axis=1))):
            continue
        # The crew goes straight on within a site, and into the next if it paints the same lines there.
        visit = np.cumsum((problem.starts(choice)[:, year] * _new_job(outlook, choice >> year & 1))[blocks]) - 1
        failed, length = (km * failing_in(problem, choice, year))[blocks].sum(axis=1), km[blocks].sum(axis=1)
        order = np.lexsort((visit, -(np.bincount(visit, failed) / np.bincount(visit, length))[visit].round(9)))
        done = np.append(0, np.cumsum(length[order])) / length.sum()
        days[year, blocks[order]] = opens + (closes - opens) * np.column_stack([done[:-1], done[1:]])
    return days


def list_works(outlook: Outlook, problem: Problem, choice: Ints) -> pd.DataFrame:
    """A row for each run of blocks with the same lines in one year, by date.

    Columns: year, start and end (days), first and last segment, lines (numbers), km, line_km, failed (a share
    on the painting day), setup and cost. Rows that follow one another in a site share the first one's set-up.
    """
    days, blocks, rows = painting_days(outlook, problem, choice), outlook.blocks, []
    for year in range(problem.years):
        painted = choice >> year & 1
        km = problem.km * painted
        table = blocks.assign(
            run=np.cumsum(_new_job(outlook, painted)),
            start=days[year, :, 0],
            end=days[year, :, 1],
            lines=[tuple(np.flatnonzero(row).tolist()) for row in painted],
            line_km=km.sum(axis=1),
            failed=(km * failing_in(problem, choice, year)).sum(axis=1),
            setup=problem.setup * problem.sites * problem.starts(choice)[:, year],
            cost=km @ problem.rate,
        )
        ends = {"start": "first", "end": "last", "first": "first", "last": "last", "lines": "first"}
        sums = dict.fromkeys(("km", "line_km", "failed", "setup", "cost"), "sum")
        rows.append(table[painted.any(axis=1)].groupby("run").agg(ends | sums).assign(year=outlook.first_year + year))
    works = pd.concat(rows).sort_values("start", ignore_index=True)
    start, end = np.floor(works["start"] + 1e-6), np.ceil(works["end"] - 1e-6) - 1
    days_of = {"start": start.astype(np.int64), "end": np.maximum(start, end).astype(np.int64)}
    return works.assign(**days_of, failed=works["failed"] / works["line_km"], cost=works["cost"] + works["setup"])
