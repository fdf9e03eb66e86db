"""The best grouping, by whichever exact method suits the system."""

import numpy as np

from roadrisk.arrays import Ints
from roadrisk.maintenance.actions import Actions, Solution, labels_of

MAX_PARTITIONS = 22_000  # enough for any nine actions
TIME_LIMIT = 60.0
GRID = 240


def solve_exact(actions: Actions, time_limit: float = TIME_LIMIT) -> Solution:
    system = actions.system
    if system.critical[actions.owner].all():
        saving = system.setup_cost + system.shutdown_cost
    else:
        saving = np.nan if system.shutdown_cost or system.own_shutdown.any() else system.setup_cost
    if saving == 0 or np.count_nonzero(actions.counts) < 2:
        return Solution(np.arange(actions.size), actions.alone)
    if saving > 0 and actions.counts.max() == 1:
        return _along_the_dates(actions, saving)
    if (labels := _partitions(actions)) is not None:
        dates = actions.best_dates(labels)
        best = actions.profits(labels, dates).argmax()
        return Solution(labels[best], dates[best])
    from roadrisk.maintenance.intervals import solve_intervals  # SciPy's optimisers take a while to import

    return solve_intervals(actions, time_limit)


def _along_the_dates(actions: Actions, visit_cost: float) -> Solution:
    """One action each: facility location on a line, by dynamic programming over a fine grid of dates.

    h falls until the best age and rises after it, so an action joins the visit just before or just after.
    """
    grid = np.unique(np.append(np.geomspace(actions.alone.min(), actions.alone.max(), GRID), actions.alone))
    penalty = actions.penalty(actions.owner, grid[:, None])
    slot = np.searchsorted(grid, actions.alone)
    # Dealing with every action due by each date, with a visit on that date.
    cost = visit_cost + (penalty * (slot <= np.arange(len(grid))[:, None])).sum(axis=1)
    previous = np.full(len(grid), -1)
    for now in range(1, len(grid)):
        between = (slot > np.arange(now)[:, None]) & (slot <= now)
        options = cost[:now] + visit_cost + (np.minimum(penalty[:now], penalty[now]) * between).sum(axis=1)
        if options.min() < cost[now]:
            cost[now], previous[now] = options.min(), options.argmin()
    visits = [int((cost + (penalty * (slot > np.arange(len(grid))[:, None])).sum(axis=1)).argmin())]
    while previous[visits[-1]] >= 0:
        visits.append(previous[visits[-1]])
    start = grid[visits][penalty[visits].argmin(axis=0)][None]
    return Solution(labels_of(start)[0], actions.best_dates(labels_of(start), start)[0])


def _partitions(actions: Actions) -> Ints | None:
    """Every grouping that keeps a component's own actions apart; None if there are too many."""
    labels = np.zeros((1, 1), np.int64)
    for action in range(1, actions.size):
        candidates = np.arange(action + 1)
        own = labels[:, action - actions.turn[action] :]
        allowed = (candidates <= labels.max(axis=1)[:, None] + 1) & (own[:, :, None] != candidates).all(axis=1)
        rows, label = np.nonzero(allowed)
        if len(rows) > MAX_PARTITIONS:
            return None
        labels = np.column_stack([labels[rows], label])
    return labels
