"""The usual rules of thumb, to compare a programme with."""

import numpy as np

from roadrisk.arrays import Floats, Ints
from roadrisk.maintenance.programme.problem import Problem


def failing_in(problem: Problem, choice: Ints, year: int) -> Floats:
    """By block and line: the share failed on that year's painting day, given the works before it."""
    failing = problem.failing[:, :, year]
    for earlier in range(year):
        failing = np.where(choice >> earlier & 1, problem.failing_new[:, :, year - earlier - 1], failing)
    return failing


def worst_first(problem: Problem) -> Ints:
    choice = problem.nothing()
    for year in range(problem.years):
        choice |= worst_in(problem, failing_in(problem, choice, year)) << year
    return choice


def worst_in(problem: Problem, failing: Floats) -> Ints:
    """One year's works: down the list from the most failed, passing over what no longer fits."""
    money, capacity, painted = problem.budget, problem.capacity, problem.nothing()
    visited, joined = [False] * (len(failing) + 1), [*problem.joined.tolist(), False]
    order = np.argsort(-failing, axis=None, kind="stable")
    order = order[(problem.paintable & (failing > 0.01)).ravel()[order]]
    costs, lengths = (problem.km * problem.rate).ravel()[order], problem.km.ravel()[order]
    for place, cost, km in zip(order.tolist(), costs.tolist(), lengths.tolist(), strict=True):
        block, line = divmod(place, failing.shape[1])
        if not visited[block]:
            touching = (joined[block] and visited[block - 1]) + (joined[block + 1] and visited[block + 1])
            cost += problem.setup * problem.sites[block] * (1 - touching)
        if cost <= money + 1e-9 and km <= capacity + 1e-10:
            money, capacity, visited[block], painted[block, line] = money - cost, capacity - km, True, 1
    return painted


def fixed_cycle(problem: Problem, cycle: int) -> Ints:
    """Every line every so many years, a part of the road each year, the worst part first. It ignores the budget."""
    km = (problem.km * problem.paintable).sum(axis=1)
    part = ((np.cumsum(km) - km / 2) * cycle / max(km.sum(), 1e-9)).astype(int).clip(0, cycle - 1)
    failed = np.bincount(part, (problem.failing[:, :, 0] * problem.km).sum(axis=1), cycle)
    turn = np.argsort(np.argsort(-failed, kind="stable"))[part]
    every = sum(1 << year for year in range(0, problem.years, cycle))
    return (every << turn & (1 << problem.years) - 1)[:, None] * problem.paintable
