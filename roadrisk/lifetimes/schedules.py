"""The ages at which lifetimes were inspected, so that simulated ones can be censored alike."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from roadrisk.arrays import Floats, Ints, changes, group_means
from roadrisk.lifetimes.sample import Sample, collapse, distinct_intervals
from roadrisk.lifetimes.weibull import reliability

# More distinct ages than this make the bootstrap slow and add next to nothing to the tests.
MAX_AGES = 40


@dataclass(frozen=True, eq=False)
class Schedules:
    """Distinct inspection schedules, and the sample that was observed on them."""

    sample: Sample
    ages: Floats  # a schedule per row, rising, padded with infinity
    members: Ints  # lifetimes on each schedule
    intervals: int  # how many intervals the inspections tell apart
    at_risk: Sample | None = None  # with several schedules: how many began each interval still good
    pooled_within: float = 0  # ages this close were taken as one

    def draw(self, scale: float, shape: float, replicates: int, seed: int) -> tuple[Floats, Floats, Floats]:
        """Censor Weibull lifetimes on the schedules: lower, upper, and a row of counts per replicate."""
        edges = np.pad(self.ages, ((0, 0), (1, 1)), constant_values=(0, np.inf))
        edges[:, 0] = 0
        real = np.isfinite(edges[:, :-1])
        lower, upper, cell = distinct_intervals(edges[:, :-1][real], edges[:, 1:][real])
        chances = np.abs(np.diff(reliability(edges, scale, shape), axis=1))
        counts = np.zeros((replicates, len(lower)))
        rng = np.random.default_rng(seed)
        cells = np.split(cell, np.cumsum(real.sum(axis=1))[:-1])
        for members, chance, own in zip(self.members, chances, cells, strict=True):
            counts[:, own] += rng.multinomial(members, chance[: len(own)], size=replicates)
        drawn = counts.any(axis=0)
        return lower[drawn], upper[drawn], counts[:, drawn]


def table_schedule(lower: Floats, upper: Floats, counts: Floats) -> Schedules | None:
    """A table of disjoint intervals is its own schedule, empty rows included; any other has none."""
    telling = (lower > 0) | np.isfinite(upper)
    low, high, _ = distinct_intervals(lower[telling], upper[telling])
    if not len(low) or (low == high).any() or (low[1:] < high[:-1]).any():
        return None
    ages = np.unique(np.append(low, high))
    sample = collapse(lower, upper, counts)
    return Schedules(sample, ages[None, (ages > 0) & np.isfinite(ages)], np.array([int(sample.size)]), len(low))


def inspection_schedules(owner: Ints, age: Floats, failed_by: Floats) -> Schedules:
    """Schedules from one row per inspection, sorted by lifetime (`owner`) and then by age.

    `failed_by` is the upper bound of that row's lifetime. Inspections after a failure belong here too.
    """
    failed = age >= failed_by
    width, bins = 0.0, np.unique(age, return_inverse=True)[1]
    while bins.max() >= MAX_AGES:
        width = max(2 * width, 0.5)
        bins = np.unique(np.rint(age / width), return_inverse=True)[1]
    kept = changes(owner, bins)
    first, bins, failed = changes(owner[kept]), bins[kept], failed[kept]
    age = group_means(bins, age[kept], int(bins.max()) + 1).round(9)[bins]

    row = np.cumsum(first) - 1
    starts = np.flatnonzero(first)
    column = np.arange(len(row)) - starts[row]
    table = np.full((len(starts), column.max() + 1), np.inf)
    table[row, column] = age
    distinct = pd.DataFrame(table).value_counts(sort=False).reset_index().to_numpy()

    lower = np.maximum.reduceat(np.where(failed, 0, age), starts)
    upper = np.minimum.reduceat(np.where(failed, age, np.inf), starts)
    exposed = age <= upper[row]
    at_risk = collapse(np.where(first, 0, np.roll(age, 1))[exposed], age[exposed])
    # Ages some days apart, as when a campaign takes a week, are one inspection for this count.
    apart, latest = 0, -np.inf
    for value in np.unique(age):
        if value - latest > 1.5:
            apart, latest = apart + 1, value
    return Schedules(
        sample=collapse(lower, upper),
        ages=distinct[:, :-1],
        members=distinct[:, -1].astype(np.int64),
        intervals=max(apart, table.shape[1]) + 1,
        at_risk=at_risk if len(distinct) > 1 else None,
        pooled_within=width,
    )
