"""Every partition of the actions, valued by textbook formulas and SciPy's optimiser alone."""

import functools
import graphlib
import math

import numpy as np
from scipy import optimize, special


def partitions(items, allowed):
    if not items:
        yield []
        return
    for rest in partitions(items[1:], allowed):
        yield [[items[0]], *rest]
        for place, group in enumerate(rest):
            if allowed(items[0], group):
                yield [*rest[:place], [items[0], *group], *rest[place + 1 :]]


def halts(members, stopped, series=True):
    """`members` pairs each component with what is left of its path."""
    states = [number in stopped for number, path in members if not path]
    for name in {path[0] for _, path in members if path}:
        states.append(
            halts([(number, path[1:]) for number, path in members if path[:1] == (name,)], stopped, not series)
        )
    return any(states) if series else all(states)


def best_profit(system):
    parts, paths = system.components, [(number, part.path) for number, part in enumerate(system.components)]

    @functools.cache
    def shutdown(*stopped):
        return system.shutdown_cost if halts(paths, stopped) else sum(parts[n].shutdown_cost for n in stopped)

    def cycle(number, age):
        part, hazard = parts[number], (max(age, 1e-9) / parts[number].scale) ** parts[number].shape
        fixed = part.preventive_cost + shutdown(number)
        if system.repair == "minimal":
            return fixed + part.corrective_cost * hazard, max(age, 1e-9)
        length = part.scale * math.gamma(1 + 1 / part.shape) * special.gammainc(1 / part.shape, hazard)
        return fixed - part.corrective_cost * math.expm1(-hazard), length

    best = [
        optimize.minimize_scalar(lambda age, n=n: np.divide(*cycle(n, age)), bounds=(1, 1.2 * part.scale))
        for n, part in enumerate(parts)
    ]

    def penalty(number, gap):
        cost, length = cycle(number, gap)
        return cost - best[number].fun * length

    def saved(group):
        numbers = [number for number, _ in group]
        return (len(group) - 1) * system.setup_cost + sum(map(shutdown, numbers)) - shutdown(*numbers)

    @functools.cache
    def lone_penalty(*group):
        grid = np.linspace(min(best[n].x for n, _ in group) - 0.01, max(best[n].x for n, _ in group) + 0.01, 15)
        near = min(grid, key=lambda date: sum(penalty(n, date) for n, _ in group))
        bounds = near - (grid[1] - grid[0]), near + (grid[1] - grid[0])
        return optimize.minimize_scalar(lambda date: sum(penalty(n, date) for n, _ in group), bounds=bounds).fun

    def least_penalty(partition):
        if all(turn == 0 for _, turn in actions):
            return sum(lone_penalty(*group) for group in partition)
        home = {action: place for place, group in enumerate(partition) for action in group}
        earlier = {place: {home[n, turn - 1] for n, turn in group if turn} for place, group in enumerate(partition)}
        try:
            order = list(graphlib.TopologicalSorter(earlier).static_order())
        except graphlib.CycleError:
            return math.inf

        def before(dates, number, turn):
            return dates[home[number, turn - 1]] if turn else 0

        def total(dates):
            return sum(penalty(n, dates[place] - before(dates, n, turn)) for (n, turn), place in home.items())

        results = []
        for pick in (np.mean, np.max):
            dates = np.zeros(len(partition))
            for place in order:
                dates[place] = pick([before(dates, n, turn) + best[n].x for n, turn in partition[place]])
            results.append(optimize.minimize(total, dates, method="L-BFGS-B").fun)
        return min(results)

    horizon = max(found.x for found in best)
    actions = [(n, turn) for n, found in enumerate(best) for turn in range(int(horizon / found.x + 1e-9))]
    every = partitions(actions, lambda action, group: all(action[0] != other for other, _ in group))
    profit = 0.0
    # Penalties are never negative, so a partition that saves less than the best profit cannot beat it.
    for saving, partition in sorted(((sum(map(saved, one)), one) for one in every), key=lambda pair: -pair[0]):
        if saving > profit:
            profit = max(profit, saving - least_penalty(partition))
    return profit, len(actions)
