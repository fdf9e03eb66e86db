"""A seeded simulator of road markings that wear, are inspected once a year, and are repainted."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from roadrisk.arrays import Floats, Ints
from roadrisk.markings.ages import first_day, months_between
from roadrisk.markings.settings import DEFAULT_THRESHOLD

Profile = Mapping[str, tuple[float, float]]  # line to Weibull (scale, shape)
WORN_OUT = 35.0  # what bare road reads


@dataclass(frozen=True)
class Plan:
    """How a simulated road is painted and inspected."""

    first_year: int = 2016
    campaigns: int = 10
    works_segments: int = 30  # a crew repaints this many segments of one line at a time
    repaint_when_failed: float = 0.5  # share of a works stretch found failed; 0 repaints by calendar
    stretch_correlation: float = 0.3  # of lifetimes laid together within 2 km
    site_correlation: float = 0.3  # of one segment's lifetimes, from cycle to cycle
    noise: float = 0.04
    missed: float = 0.03  # share of kilometres that a campaign skips
    drift: float = 4.0  # metres
    inspection_days: int = 1


def simulate(profile: Ints, profiles: Sequence[Profile], plan: Plan, seed: int) -> pd.DataFrame:
    return simulate_road(profile, profiles, plan, seed)[0]


def simulate_road(
    profile: Ints, profiles: Sequence[Profile], plan: Plan, seed: int, coats_ahead: int = 0
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Readings for 100 m segments, `profile` giving each one's place in `profiles`.

    A marking's reading decays exponentially and crosses the default threshold exactly at its
    Weibull lifetime, before noise. Columns: segment, position, line, date, rl, laid, works.

    Also the truth, by segment and line: the day on which the last coat fails, and the lives of those to come.
    """
    rng = np.random.default_rng(seed)
    size = len(profile)
    years = plan.first_year + np.arange(plan.campaigns)
    start_days = _day(years, 9, rng.integers(12, 26, len(years)))
    day_offset = np.arange(size) * plan.inspection_days // size
    skipped = rng.random((len(years), size // 10 + 1)) < plan.missed
    site = rng.standard_normal(size)
    parts, truth, ahead = [], [], np.random.default_rng([seed, 1])
    for line in dict.fromkeys(line for laws in profiles for line in laws):
        scale, shape = np.array([laws.get(line, (np.nan, np.nan)) for laws in profiles])[profile].T
        works = (np.arange(size) + rng.integers(plan.works_segments)) // plan.works_segments
        count = int(works.max()) + 1
        laid = _painting_day(rng, years[0] - rng.integers(0, 3, count))[works]
        life, new = _lay(rng, plan, site, scale, shape)
        due = np.zeros(count, dtype=bool)
        for year, start, skips in zip(years, start_days, skipped, strict=True):
            painted = due[works]
            fresh_life, fresh_new = _lay(rng, plan, site, scale, shape)
            laid = np.where(painted, _painting_day(rng, np.full(count, year))[works], laid)
            life, new = np.where(painted, fresh_life, life), np.where(painted, fresh_new, new)
            day = start + day_offset
            age = months_between(laid, day)
            decay = ((DEFAULT_THRESHOLD - WORN_OUT) / (new - WORN_OUT)) ** (age / life)
            rl = (WORN_OUT + (new - WORN_OUT) * decay) * np.exp(plan.noise * rng.standard_normal(size))
            position = np.arange(size) * 100 + 50 + np.clip(plan.drift * rng.standard_normal(size), -45, 45)
            campaign = {"position": position.round(), "line": line, "date": day, "rl": rl.round(1), "laid": laid}
            seen = ~np.isnan(scale) & ~skips[np.arange(size) // 10]
            parts.append(pd.DataFrame({"segment": np.arange(size), "works": works} | campaign)[seen])

            failed = np.bincount(works, rl <= DEFAULT_THRESHOLD) / np.maximum(np.bincount(works, ~np.isnan(rl)), 1)
            # Money is short: a stretch that is due often waits another year.
            wanted = failed >= plan.repaint_when_failed
            if not plan.repaint_when_failed:
                wanted = np.bincount(works, age) / np.bincount(works) > 24
            due = wanted & (rng.random(count) < 0.6)
        lives = {coat: _lay(ahead, plan, site, scale, shape)[0] for coat in range(coats_ahead)}
        truth.append(pd.DataFrame({"line": line, "fails": laid + life * 365.25 / 12} | lives).dropna())
    readings = pd.concat(parts).sort_values(["date", "segment"], kind="stable", ignore_index=True)
    dates = {name: readings[name].to_numpy().astype("datetime64[D]") for name in ("date", "laid")}
    return readings.assign(**dates), pd.concat(truth).reset_index(names="segment")


def _lay(rng: np.random.Generator, plan: Plan, site: Floats, scale: Floats, shape: Floats) -> tuple[Floats, Floats]:
    """Lifetimes, correlated through a Gaussian copula, and the readings when new."""
    size = len(site)
    # Shifted at random, so that the correlated stretches do not line up with those of the analysis.
    stretch = rng.standard_normal(size // 20 + 2)[(np.arange(size) + rng.integers(20)) // 20]
    shares = (plan.stretch_correlation, plan.site_correlation, 1 - plan.stretch_correlation - plan.site_correlation)
    score = np.sqrt(shares) @ np.array([stretch, site, rng.standard_normal(size)])
    new = np.maximum(330 * np.exp(0.06 * rng.standard_normal(size)), 200)
    return scale * (-special.log_ndtr(-score)) ** (1 / shape), new


def _painting_day(rng: np.random.Generator, years: Ints) -> Ints:
    return _day(years, rng.integers(3, 8, len(years)), rng.integers(1, 29, len(years)))


def _day(year: Ints, month: Ints | int, day: Ints) -> Ints:
    return first_day((year - 1970) * 12 + month - 1) + day - 1
