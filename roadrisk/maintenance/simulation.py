"""What a plan really costs in the long run, by playing its cycles out with random failures.

The paper's profit supposes that a group stays together. Under `replace`, a line that fails is renewed
out of step, and is then repainted young at the group's next visit. Playing it out counts that.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from roadrisk.arrays import Floats
from roadrisk.lifetimes.weibull import hazard_to, mean_life
from roadrisk.maintenance.schedule import Schedule
from roadrisk.maintenance.system import Component, System

CYCLES = 20_000
PATCHED_CYCLES = 1e12  # their failures add up to one Poisson count, so many cost no more than few


@dataclass(frozen=True, eq=False)
class Activity:
    """What happens in a month, on average. It does not depend on the costs, bar the shutdowns."""

    repaints: Floats  # of each component, planned or after a failure
    failures: Floats
    setups_saved: float
    shutdown_saved: float

    def cost(self, system: System) -> float:
        spent = self.repaints @ system.repaint_cost + self.failures @ system.column("corrective_cost")
        return float(spent - self.setups_saved * system.setup_cost - self.shutdown_saved)


def simulate(system: System, schedule: Schedule, seed: int = 0) -> Activity:
    """Every plan gets the same random numbers, so that a small saving is not lost in the noise."""
    rates = np.array(
        [_by_age(system, part, age, seed) for part, age in zip(system.components, schedule.ages, strict=True)]
    )
    setups = shutdown = 0.0
    for each in schedule.rounds:
        period = each.dates[-1]
        for component in each.components:
            dates = each.dates_of(component)
            gaps = np.diff(dates, prepend=dates[-1] - period)
            failures = sum(_failures_within(system, system.components[component], gap, seed) for gap in gaps)
            rates[component] = (len(gaps) + failures * (system.repair == "replace")) / period, failures / period
        for members in each.members:
            stopped = np.isin(np.arange(len(rates)), members)
            setups += (len(members) - 1) / period
            shutdown += float(system.own_shutdown @ stopped - system.shutdown(stopped)) / period
    return Activity(rates[:, 0], rates[:, 1], setups, shutdown)


@lru_cache(64)
def _draws(seed: int, failure: int) -> Floats:
    """Where in its law each cycle has its nth failure: one draw from each of `CYCLES` equal slices."""
    rng = np.random.default_rng([seed, failure])
    return (rng.permutation(CYCLES) + rng.random(CYCLES)) / CYCLES


def _lives(part: Component, draws: Floats) -> Floats:
    return part.scale * (-np.log1p(-draws)) ** (1 / part.shape)


def _failing_cycles(part: Component, months: float, seed: int) -> tuple[float, Floats]:
    """The chance of a failure by then, and ages at failure given one. Rare, dear failures would be mostly noise."""
    chance = float(-np.expm1(-hazard_to(months, part.scale, part.shape)))
    return chance, _lives(part, chance * _draws(seed, 0))


def _by_age(system: System, part: Component, age: float, seed: int) -> tuple[float, float]:
    """Repaints and failures a month."""
    if np.isinf(age):
        rate = float(1 / mean_life(part.scale, part.shape))
        return rate, rate
    if system.repair == "minimal":
        return 1 / age, _failures_within(system, part, age, seed) / age
    chance, lives = _failing_cycles(part, age, seed)
    length = chance * lives.mean() + (1 - chance) * age
    return 1 / length, chance / length


def _failures_within(system: System, part: Component, months: float, seed: int) -> float:
    """The mean number from new paint until a visit that comes whatever happens."""
    if system.repair == "minimal":
        expected = min(float(hazard_to(months, part.scale, part.shape)), 1e6)
        return np.random.default_rng(seed).poisson(expected * PATCHED_CYCLES) / PATCHED_CYCLES
    (chance, clock), cycles, failures = _failing_cycles(part, months, seed), np.arange(CYCLES), CYCLES
    for failure in range(1, 1000):
        clock = clock + _lives(part, _draws(seed, failure)[cycles])
        cycles, clock = cycles[clock <= months], clock[clock <= months]
        failures += len(cycles)
        if not len(cycles):
            break
    return chance * failures / CYCLES
