"""The road in blocks, and what the forecast expects of each under every pattern of repaints."""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from roadrisk.arrays import Floats, Ints, changes
from roadrisk.errors import InputError
from roadrisk.language import N_, _
from roadrisk.maintenance.costs import Costs
from roadrisk.maintenance.programme.means import YEARS, Means
from roadrisk.maintenance.programme.problem import Problem
from roadrisk.markings.ages import first_day, month_of
from roadrisk.markings.forecast import YEAR, Forecaster
from roadrisk.markings.survey import Survey

NO_POSITIONS = N_("A works programme needs positions along the road, and these campaigns have segment names only.")
_POINTS = (np.arange(3) + 0.5) / 3  # at which each span of time is sampled


@dataclass(frozen=True, eq=False)
class Outlook:
    forecaster: Forecaster
    blocks: pd.DataFrame  # first and last segment, km, open, touching (the one before), joined (in its site)
    block: Ints  # of each marking
    first_year: int
    seasons: Ints  # by year: its first day, and the day after its last
    km: Floats  # the rest as in `Problem`
    failing: Floats
    failing_new: Floats
    loss: Floats

    def problem(self, costs: Costs, budget: float, capacity: float) -> Problem:
        rate = np.array([costs.repaint_of(line) for line in self.forecaster.history.survey.lines])
        joined, is_open = self.blocks["joined"].to_numpy(), self.blocks["open"].to_numpy()
        arrays = self.failing, self.failing_new, self.loss, self.km
        return Problem(*arrays, rate, costs.setup, joined, is_open, budget, capacity)


def cut_blocks(survey: Survey, shortest: float, site: float) -> tuple[pd.DataFrame, Ints]:
    """Each unbroken run of road in equal blocks no shorter than `shortest`, and each segment's block."""
    chain, position = survey.segments["chain"].to_numpy(), survey.segments["position"].to_numpy()
    reach = position + survey.km * 1000
    starts = np.flatnonzero(changes(chain))
    sizes = np.diff(starts, append=len(chain))
    least = np.ceil(shortest / np.minimum.reduceat(reach - position, starts) - 1e-9)
    pieces = np.repeat(np.maximum(sizes // least, 1), sizes)
    piece = (np.arange(len(chain)) - np.repeat(starts, sizes)) * pieces // np.repeat(sizes, sizes)
    first = np.flatnonzero(changes(chain, piece))
    last = np.append(first[1:], len(chain)) - 1
    metres = reach[last] - position[first]
    touching, together = ~changes(chain[first]), np.maximum(np.rint(site / max(shortest, survey.segment_length)), 1)
    joined = touching & (piece[first] % together != 0)
    blocks = {"first": first, "last": last, "km": metres / 1000, "touching": touching, "joined": joined}
    return pd.DataFrame(blocks | {"open": metres >= shortest - 1e-6}), np.cumsum(changes(chain, piece)) - 1


def first_season(forecaster: Forecaster, month: int) -> int:
    """The year of the first season that starts after the last campaign."""
    return 1970 + (int(month_of(np.array(forecaster.last_day))) - (month - 1)) // 12 + 1


def look_ahead(
    forecaster: Forecaster,
    season: tuple[int, int],
    shortest: float,
    site: float,
    first_year: int | None,
    forgiving: bool = False,
) -> Outlook:
    """If `forgiving`, a first year that a newer campaign has overtaken gives way."""
    survey, markings, earliest = forecaster.history.survey, forecaster.markings, first_season(forecaster, season[0])
    if not survey.has_positions:
        raise InputError(_(NO_POSITIONS))
    first_year = max(first_year or earliest, earliest * forgiving)
    if not earliest <= first_year <= earliest + 50:
        raise InputError(
            _("The first year must be from {year}, the first season after the last campaign.", year=earliest)
        )
    months = (first_year - 1970 + np.arange(YEARS))[:, None] * 12 + season[0] - 1 + [0, Means(season=season).months]
    seasons = first_day(months.astype(np.int64))
    blocks, block = cut_blocks(survey, shortest, site)
    block, lines = block[markings["segment"]], len(survey.lines)
    cell, weight = block * lines + markings["line"].to_numpy(), survey.km[markings["segment"]]

    def by_block(values: Floats) -> Floats:
        return np.bincount(cell, weight * values, len(blocks) * lines).reshape(-1, lines).astype(float)

    def spans(chance: Callable[[float], Floats], edges: Floats) -> Floats:
        """Kilometre-years lost between each two edges, in years."""
        lost = [
            by_block(np.mean([chance(a + (b - a) * at) for at in _POINTS], axis=0)) * (b - a)
            for a, b in pairwise(edges)
        ]
        return np.stack(lost, axis=2)

    def as_it_is(years: float) -> Floats:
        return forecaster.chance(seasons[0, 0] + years * YEAR)

    # Works are spread over the season, so on average they are done in its middle.
    lead, km = (seasons[0, 1] - seasons[0, 0]) / 2 / YEAR, by_block(np.ones(len(cell)))
    old = spans(as_it_is, np.concatenate([[0], lead + np.arange(YEARS), [YEARS]])).cumsum(axis=2)
    ages = np.sort(np.append(np.arange(YEARS), np.arange(1, YEARS + 1) - lead))
    new = spans(forecaster.chance_when_new, ages).cumsum(axis=2)  # up to 1 − lead, 1, 2 − lead, 2 and so on
    loss = np.empty((*km.shape, 1 << YEARS))
    for pattern in range(1 << YEARS):
        years = [year for year in range(YEARS) if pattern >> year & 1]
        coats = [2 * (later - year) - 1 for year, later in pairwise(years)] + [
            2 * (YEARS - year) - 2 for year in years[-1:]
        ]
        loss[:, :, pattern] = old[:, :, [*years, YEARS][0]] + new[:, :, coats].sum(axis=2)
    failing, failing_new = (
        np.stack([by_block(chance(at)) / np.maximum(km, 1e-9) for at in times], axis=2)
        for chance, times in ((as_it_is, lead + np.arange(YEARS)), (forecaster.chance_when_new, np.arange(1.0, YEARS)))
    )
    return Outlook(forecaster, blocks, block, first_year, seasons, km, failing, failing_new, loss)
