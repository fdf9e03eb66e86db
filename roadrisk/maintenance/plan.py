"""The plan for one system: best ages, groups, what grouping saves, and what it does to reliability."""

from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from typing import Literal

import numpy as np

from roadrisk.errors import InputError
from roadrisk.lifetimes.weibull import mean_life
from roadrisk.maintenance.actions import Actions, Group, Solution
from roadrisk.maintenance.age import Ages, find_ages
from roadrisk.maintenance.exact import TIME_LIMIT, solve_exact
from roadrisk.maintenance.genetic import solve_genetic
from roadrisk.maintenance.schedule import Curve, Round, Schedule, hastening_for, one_visit, reliability_curve, rounds_of
from roadrisk.maintenance.simulation import Activity, simulate
from roadrisk.maintenance.system import System

Solver = Literal["exact", "genetic"]


@dataclass(frozen=True)
class Options:
    solver: Solver = "exact"
    horizon: float | None = None  # of the grouping; by default, the latest first action
    months: float = 60.0  # of the reliability curves, and of the floor
    floor: float = 0.0  # under which the system's reliability may not fall
    seed: int = 0
    time_limit: float = TIME_LIMIT

    def __post_init__(self) -> None:
        if not 0 <= self.floor < 1:
            raise InputError("The reliability floor must be from 0 to under 1, such as 0.6.")
        if not 0 < self.months < np.inf:
            raise InputError("The reliability curves need a number of months above 0.")


@dataclass(frozen=True, eq=False)
class Course:
    """A schedule, and what comes of following it."""

    system: System
    schedule: Schedule
    hastening: float | None  # that the floor forced on it; None if the floor cannot be kept
    activity: Activity
    months: float

    @cached_property
    def cost(self) -> float:
        return self.activity.cost(self.system)

    @cached_property
    def curve(self) -> Curve:
        return reliability_curve(self.system, self.schedule, self.months)


@dataclass(frozen=True, eq=False)
class Plan:
    system: System
    options: Options
    ages: Ages
    horizon: float
    solution: Solution
    groups: tuple[Group, ...]  # by the paper's profit
    dropped: tuple[Round, ...]  # that show a profit, but lose when played out
    forced: tuple[int, ...]  # components that got an age only because of the floor
    individual: Course
    grouped: Course

    @property
    def profit(self) -> float:
        return sum(group.profit for group in self.groups)

    @property
    def grouping_pays(self) -> bool:
        keeps_floor = self.grouped.hastening is not None or self.individual.hastening is None
        return bool(self.grouped.schedule.rounds) and keeps_floor and self.grouped.cost < self.individual.cost

    @property
    def advised(self) -> Course:
        return self.grouped if self.grouping_pays else self.individual

    @property
    def saving(self) -> float:
        """A month, against the individual plan."""
        return self.individual.cost - self.advised.cost

    @cached_property
    def unmaintained(self) -> Curve:
        return reliability_curve(self.system, Schedule((np.inf,) * len(self.system.components)), self.options.months)


def make_plan(system: System, options: Options = Options()) -> Plan:
    system, forced = _able_to_keep_floor(system, options)
    actions, ages, solution = _solve(system, options.solver, options.horizon, options.seed, options.time_limit)
    groups = actions.groups(solution.labels, solution.dates) if actions.size else ()
    own_ages, rounds = tuple(ages.planned.tolist()), rounds_of(actions, groups)

    def course(*chosen: Round) -> Course:
        factor = hastening_for(system, Schedule(own_ages, chosen), options.floor, options.months)
        schedule = Schedule(own_ages, chosen).hastened(factor or 1)
        return Course(system, schedule, factor, simulate(system, schedule, options.seed), options.months)

    individual, paying = course(), rounds
    if len(rounds) > 1:
        base, *each = (
            simulate(system, Schedule(own_ages, chosen), options.seed).cost(system)
            for chosen in [(), *((one,) for one in rounds)]
        )
        paying = tuple(one for one, cost in zip(rounds, each, strict=True) if cost < base)
    grouped = course(*(paying or rounds)) if rounds else individual
    if rounds and grouped.hastening != 1:
        # The solver knows nothing of the floor, under which one visit for all may be the better shape.
        grouped = min(grouped, course(one_visit(actions)), key=lambda own: (own.hastening is None, own.cost))
    dropped = tuple(one for one in rounds if paying and one not in paying and grouped.hastening == 1)
    return Plan(system, options, ages, actions.horizon, solution, groups, dropped, forced, individual, grouped)


def _able_to_keep_floor(system: System, options: Options) -> tuple[System, tuple[int, ...]]:
    """Lines left to fail would sink any floor, so they get their mean life as an age, as in the paper."""
    planned = find_ages(system).planned
    failing = tuple(np.flatnonzero(np.isinf(planned)).tolist())
    schedule = Schedule(tuple(planned.tolist()))
    if not failing or hastening_for(system, schedule, options.floor, options.months) == 1:
        return system, ()
    parts = [
        replace(part, age=min(float(mean_life(part.scale, part.shape)), 2 * part.scale)) if number in failing else part
        for number, part in enumerate(system.components)
    ]
    return replace(system, components=tuple(parts)), failing


@lru_cache(64)  # so that a new floor or curve does not solve again
def _solve(
    system: System, solver: Solver, horizon: float | None, seed: int, time_limit: float
) -> tuple[Actions, Ages, Solution]:
    ages = find_ages(system)
    actions = Actions(system, ages, horizon)
    return actions, ages, solve_genetic(actions, seed) if solver == "genetic" else solve_exact(actions, time_limit)
