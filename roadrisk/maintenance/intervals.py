"""Grouping as a mixed-integer programme over repaint intervals, on a grid of dates that is then refined."""

from itertools import pairwise

import numpy as np
from scipy import optimize

from roadrisk.arrays import Floats, Ints
from roadrisk.maintenance.actions import Actions, Solution, labels_of
from roadrisk.maintenance.genetic import solve_genetic
from roadrisk.maintenance.milp import Milp
from roadrisk.maintenance.structure import Block

# Dates on the grid within the shortest age. Large or structured systems get the coarse one, to stay solvable.
FINE, COARSE = 20, 8
MAX_FINE_ACTIONS = 100
MAX_NEIGHBOURS = 2_000_000  # actions valued in one round of the final search


def solve_intervals(actions: Actions, time_limit: float) -> Solution:
    """Out of time, it gives the better of its own best and the genetic solver's, with the gap to its bound."""
    system = actions.system
    halts = bool(system.shutdown_cost or system.own_shutdown.any())
    steps = COARSE if halts or actions.size > MAX_FINE_ACTIONS else FINE
    grid = (
        actions.age.min() / steps * np.arange(steps // 3, np.ceil(2 * steps * actions.horizon / actions.age.min()) + 1)
    )
    milp = Milp()
    visit = milp.variables(np.full(len(grid), system.setup_cost), whole=True)
    acts = milp.variables(np.zeros((len(actions.age), len(grid))), whole=halts)
    milp.at_most([(acts, 1), (visit, -1)], 0)
    for component in range(len(actions.age)):
        _add_intervals(milp, actions, component, grid, acts[component])
    if halts:
        _add_shutdowns(milp, actions, acts)

    result = milp.solve(time_limit)
    starts = [] if result.success else [solve_genetic(actions).dates]
    if result.x is not None and halts:
        starts.append(np.broadcast_to(grid, acts.shape)[result.x[acts] > 0.5])
    elif result.x is not None:
        starts.append(actions.choose_dates(grid[None, result.x[visit] > 0.5])[0])
    labels, dates = _improve(actions, np.array(starts))
    return Solution(labels, dates, _gap(actions, result, float(actions.profits(labels[None], dates[None])[0])))


def _gap(actions: Actions, result: optimize.OptimizeResult, profit: float) -> float | None:
    if result.success:
        return 0.0
    if result.get("mip_dual_bound") is None or not np.isfinite(result.mip_dual_bound):
        return None
    alone = (actions.system.setup_cost + actions.system.own_shutdown[actions.owner]).sum()
    return max(float(alone - result.mip_dual_bound - profit), 0.0)


def _add_intervals(milp: Milp, actions: Actions, component: int, grid: Floats, acts: Ints) -> None:
    """A path through the dates, with one interval for each of the component's actions."""
    system, count = actions.system, actions.counts[component]
    # No action gains more than this by joining a group, so dearer intervals cannot be in the best plan.
    most = system.setup_cost + system.own_shutdown[component] + system.column("shutdown_cost").sum()
    most += (
        actions.penalty(component, actions.age[component] + np.array([-1, 1]) * (grid[1] - grid[0])).max()
        if count
        else 0
    )
    arrivals = milp.equal([(acts, -1)], 0)
    starts, spent, flow = np.zeros(1), np.zeros(1), milp.equal([], -np.ones(1) * (count > 0))
    for turn in range(count):
        gaps = grid - starts[:, None]
        cost = np.where(gaps > 0, actions.penalty(component, gaps), np.inf)
        total = np.where(cost <= (count - turn) * most, spent[:, None] + cost, np.inf)
        origin, end = np.nonzero(total <= count * most)
        intervals = milp.variables(cost[origin, end])
        milp.add(flow[origin], intervals, -1)
        milp.add(arrivals[end], intervals, 1)
        starts, spent = grid, total.min(axis=0)
        if turn < count - 1:
            flow = milp.equal([], np.zeros(len(grid)))
            milp.add(flow[end], intervals, 1)


def _add_shutdowns(milp: Milp, actions: Actions, acts: Ints) -> None:
    """Each date pays for halting the system, or else for each component that stops."""
    system = actions.system

    def stopped(block: Block | int, cost: float = 0) -> Ints:
        if not isinstance(block, Block):
            return acts[block]
        down = milp.variables(np.full(acts.shape[1], cost))
        parts = [stopped(part) for part in block.parts]
        # In series, down is "any part is down"; in parallel, "every part is".
        sign = 1 if block.in_series else -1
        for part in parts:
            milp.at_most([(part, sign), (down, -sign)], 0)
        milp.at_most([(down, sign), *((part, -sign) for part in parts)], 0 if block.in_series else len(parts) - 1)
        return down

    halted = stopped(system.structure, system.shutdown_cost)
    paid = milp.variables(np.outer(system.column("shutdown_cost"), np.ones(acts.shape[1])))
    milp.at_most([(acts, 1), (halted, -1), (paid, -1)], 0)


def _improve(actions: Actions, start: Floats) -> tuple[Ints, Floats]:
    """Free the dates from the grid, then move single actions while that pays: the grid can mistake near ties."""
    labels, dates, best = np.arange(actions.size), actions.alone, 0.0
    while True:
        tried = labels_of(start)
        found = actions.best_dates(tried, start)
        profits = actions.profits(tried, found)
        if profits.max() <= best + 1e-9 * actions.system.repaint_cost.max():
            return labels, dates
        labels, dates, best = tried[profits.argmax()], found[profits.argmax()], profits.max()
        visits = np.unique(dates)
        own = dates - actions.gaps(dates) + actions.age[actions.owner] * (1 + 1e-9)
        targets = np.column_stack([own, np.broadcast_to(visits, (actions.size, len(visits)))])
        action, target = np.nonzero(np.abs(targets - dates[:, None]) < actions.age[actions.owner, None])
        moves = np.tile(dates, (len(action), 1)) if len(action) * actions.size < MAX_NEIGHBOURS else dates[None].copy()
        if len(moves) > 1:
            moves[np.arange(len(action)), action] = targets[action, target]
        merged = [np.where(dates == one, other, dates) for one, other in pairwise(visits)]
        start = np.vstack([moves, *merged, actions.choose_dates(visits[None])])
