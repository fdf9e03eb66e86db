"""The genetic algorithm of Najeh et al. (2023): roulette selection, one-point crossover, mutation and repair.

An individual is a group per action. A group is named by its date, so that the same name means much the
same in both parents.
"""

from collections.abc import Iterator

import numpy as np

from roadrisk.arrays import Floats, Ints
from roadrisk.maintenance.actions import Actions, Solution, labels_of

POPULATION = 48
ELITE = 2
RUNS = 4  # from fresh founders, since one population soon becomes all alike
MAX_GENERATIONS = 150
PATIENCE = 25  # generations without gain
REASSIGNED = 0.4  # share of children whose components each choose again among the child's dates


def solve_genetic(actions: Actions, seed: int = 0) -> Solution:
    if np.count_nonzero(actions.counts) < 2:
        return Solution(np.arange(actions.size), actions.alone)
    rng = np.random.default_rng(seed)
    dates, profit = actions.alone * (1 + 1e-13 * np.arange(actions.size)), 0.0
    progress = []
    for _ in range(RUNS):
        for population, profits in _generations(actions, rng):
            if profits.max() > profit:
                dates, profit = population[profits.argmax()], float(profits.max())
            progress.append((profit, float(np.median(profits[np.isfinite(profits)]))))
    return Solution(labels_of(dates[None])[0], dates, None, tuple(progress))


def _generations(actions: Actions, rng: np.random.Generator) -> Iterator[tuple[Floats, Floats]]:
    population, profits = _valued(actions, _founders(actions, rng))
    record, stale = -np.inf, 0
    for _ in range(MAX_GENERATIONS):
        yield population, profits
        record, stale = (
            (profits.max(), 0) if profits.max() > record + 1e-7 * abs(profits.max()) else (record, stale + 1)
        )
        if stale > min(PATIENCE, actions.size):
            return
        children = _cross(actions, population[_roulette(profits, rng)], population[_roulette(profits, rng)], rng)
        for child in children:
            _mutate(actions, child, rng)
        children = _repair(actions, children)
        chosen = rng.random(len(children)) < REASSIGNED
        if chosen.any():
            children[chosen] = actions.choose_dates(_distinct(children[chosen]))
        children, child_profits = _valued(actions, children)
        elite = np.argsort(profits)[-ELITE:]
        population, profits = np.vstack([population[elite], children]), np.append(profits[elite], child_profits)


def _founders(actions: Actions, rng: np.random.Generator) -> Floats:
    """Each founder draws some dates, and every action goes to the nearest."""
    founders = []
    for _ in range(POPULATION):
        count = min(actions.size, int(actions.counts.max() * 2 ** rng.uniform(0, 2) + rng.integers(2)))
        dates = rng.choice(actions.alone, count, replace=False)
        founders.append(dates[np.abs(actions.alone[:, None] - dates).argmin(axis=1)])
    return _repair(actions, np.array(founders))


def _valued(actions: Actions, population: Floats) -> tuple[Floats, Floats]:
    labels = labels_of(population)
    dates = actions.best_dates(labels, population)
    # Two groups can have the same best date, and must still be told apart.
    return dates * (1 + 1e-13 * labels), actions.profits(labels, dates)


def _roulette(profits: Floats, rng: np.random.Generator) -> Ints:
    """The chance of being a parent grows with the profit above the median's. Copies share theirs."""
    sound = np.where(np.isfinite(profits), profits, profits[np.isfinite(profits)].min())
    _, kind, copies = np.unique(sound.round(5), return_inverse=True, return_counts=True)
    weights = (np.maximum(sound - np.median(sound), 0) + 0.1 * (sound.max() - np.median(sound)) + 1e-12) / copies[kind]
    return rng.choice(len(profits), POPULATION - ELITE, p=weights / weights.sum())


def _cross(actions: Actions, mothers: Floats, fathers: Floats, rng: np.random.Generator) -> Floats:
    """With the actions in order of their own dates: the mother's groups up to a point, the father's after it."""
    rank = np.argsort(np.argsort(actions.alone))
    return np.where(rank < rng.integers(1, 2 * actions.size, (len(mothers), 1)), mothers, fathers)


def _mutate(actions: Actions, child: Floats, rng: np.random.Generator) -> None:
    action = rng.integers(actions.size)
    group, others = child == child[action], np.setdiff1d(child, child[action])
    nearby = others[np.argsort(np.abs(others - child[action]))[:3]] if len(others) else child[:1]
    own = child - actions.gaps(child) + actions.age[actions.owner]
    match rng.integers(5):
        case 0:  # an action joins another group
            child[action] = rng.choice(nearby)
        case 1:  # or leaves its own
            child[action] = own[action] * (1 + 1e-9 * rng.random())
        case 2:  # two groups merge
            child[group] = rng.choice(nearby)
        case 3:  # a group splits
            leaving = group & ((own >= own[action]) if own[action] > child[action] else (own <= own[action]))
            child[leaving] = own[leaving].mean()
        case _:  # or moves
            child[group] *= np.exp(0.15 * rng.standard_normal())


def _repair(actions: Actions, population: Floats) -> Floats:
    """Put each component's actions in order, and in different groups."""
    order = np.lexsort((population, np.broadcast_to(actions.owner, population.shape)), axis=1)
    population = np.take_along_axis(population, order, axis=1)
    for turn in range(1, actions.counts.max()):
        later = np.flatnonzero(actions.turn == turn)
        before, own = population[:, later - 1], population[:, later]
        population[:, later] = np.where(own > before, own, before + actions.age[actions.owner[later]])
    return population


def _distinct(population: Floats) -> Floats:
    labels = labels_of(population)
    dates = np.full((len(population), labels.max() + 1), np.nan)
    np.put_along_axis(dates, labels, population, axis=1)
    return dates
