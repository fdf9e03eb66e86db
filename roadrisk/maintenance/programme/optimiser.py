"""The choice that keeps most road above the threshold, with a proven bound on how much better any could be.

Cutting planes find the prices of money and crew time that give the best Lagrangian bound. The best choices at
those prices are repaired to fit the limits. If that leaves a gap, the patterns that cost little more than the best go
to a mixed-integer programme; on a small road, all of them do.
"""

from dataclasses import dataclass

import numpy as np
from scipy import optimize

from roadrisk.arrays import Bools, Floats, Ints
from roadrisk.maintenance.milp import Milp
from roadrisk.maintenance.programme.pricing import Priced
from roadrisk.maintenance.programme.problem import Problem
from roadrisk.maintenance.programme.repair import repair
from roadrisk.maintenance.programme.rules import worst_first

GAP = 0.01
SMALL = 400  # patterns in all
STARTS = 8
CORE = 250  # patterns beside the best ones
MAX_CUTS = 200
NODES = 300  # searched on a small road. A limit on time would give the page and the report different programmes
THRIFT = 1e-7  # of all kilometre-years, for a whole budget: among equal choices, the cheaper one


@dataclass(frozen=True, eq=False)
class Optimum:
    choice: Ints
    lost: float
    bound: float

    @property
    def gap(self) -> float:
        return max(1 - self.bound / self.lost, 0) if self.lost > 1e-9 else 0


def optimise(problem: Problem, gap: float = GAP, quick: bool = False) -> Optimum:
    """Stops once within `gap` of the bound. A small road is solved exactly, unless `quick`."""
    prices, bound, near = _best_prices(problem, gap / 20)
    choice = worst_first(problem)
    for start in near:
        repaired = repair(problem, start, prices)
        if problem.allows(repaired) and problem.lost(repaired) < problem.lost(choice):
            choice = repaired
        if problem.lost(choice) * (1 - gap / 4) <= bound:
            break
    small = problem.paintable.sum() * len(problem.bits) <= SMALL
    nodes = 0 if quick else NODES if small else 1
    if nodes and problem.lost(choice) * (1 - gap * (not small)) > bound + 1e-9:
        priced = Priced(problem, prices)
        regrets = priced.regrets()
        ordered = np.sort(regrets[regrets < 1e9])
        left_out = np.inf if small or choice.size + CORE >= len(ordered) else ordered[choice.size + CORE]
        core = regrets < np.clip(left_out, 1e-9, 1e9)
        np.put_along_axis(core, choice[:, :, None], True, axis=2)
        solved, own_bound = _solve_core(problem, core, 0 if small else gap, nodes)
        if solved is not None and problem.allows(solved) and problem.lost(solved) < problem.lost(choice) - 1e-12:
            choice = solved
        # A choice that uses a pattern left out loses at least the Lagrangian bound plus that pattern's regret.
        bound = max(bound, min(own_bound, priced.value - _worth(problem, prices) + left_out))
    return Optimum(choice, problem.lost(choice), min(bound, problem.lost(choice)))


def _limits(problem: Problem) -> Floats:
    """As `Problem.usage`. No limit need be above what painting everything takes."""
    most = float((problem.km @ problem.rate).sum() + problem.setup * problem.sites.sum()), float(problem.km.sum())
    return np.outer(np.minimum([problem.budget, problem.capacity], most), np.ones(problem.years))


def _worth(problem: Problem, prices: Floats) -> float:
    return float((prices * _limits(problem)).sum())


def _best_prices(problem: Problem, tolerance: float) -> tuple[Floats, float, list[Ints]]:
    """The prices, their bound, and the choices met that are nearest to best and to the limits."""
    limits, total = _limits(problem), problem.km.sum() * problem.years
    unit = total / np.maximum(limits, 1e-6 * limits.max() + 1e-9)  # prices are searched for in these units
    floor = THRIFT * unit * [[1], [0]]
    found = [problem.nothing()]
    cuts = [np.append((limits * unit).ravel() / total, problem.lost(found[0]) / total)]
    best, bound, trial = floor, -np.inf, floor
    for _ in range(MAX_CUTS):
        priced = Priced(problem, trial)
        if (value := priced.value - _worth(problem, trial)) > bound:
            best, bound = trial, value
        found.append(priced.best())
        cuts.append(np.append(((limits - problem.usage(found[-1])) * unit).ravel(), problem.lost(found[-1])) / total)
        table = np.array(cuts)
        master = optimize.linprog(
            np.append(np.zeros(limits.size), -1),
            np.column_stack([table[:, :-1], np.ones(len(table))]),
            table[:, -1],
            bounds=[*((low, 10) for low in (floor / unit).ravel()), (None, None)],
        )
        if not master.success or -master.fun * total - bound <= tolerance * abs(bound) + 1e-6 * total:
            break
        # Half way from the best so far, since the planes' own summit jumps about.
        trial = (best + master.x[:-1].reshape(limits.shape) * unit) / 2
    misfit = [
        (np.abs(cut[:-1]) * (best / unit + 1e-3).ravel()).sum() + (cut[-1] - cut[:-1] @ (best / unit).ravel())
        for cut in cuts
    ]
    return best, max(bound, 0), [found[n] for n in np.argsort(misfit)[:STARTS]]


def _solve_core(problem: Problem, core: Bools, gap: float, nodes: int) -> tuple[Ints | None, float]:
    """The best choice among these patterns, and the bound on it."""
    milp, (block, line, pattern) = Milp(), np.nonzero(core)
    used = milp.variables(problem.loss[core], whole=True)
    milp.add(milp.equal([], np.ones(problem.km.shape))[block, line], used, 1)
    visits, starts = (milp.variables(np.zeros((len(core), problem.years))) for _ in range(2))
    option, year = np.nonzero(problem.bits[pattern])
    at = block[option], line[option], year
    # A block is visited if a line is painted there, and only then: a crew cannot drive through to save a set-up.
    milp.add(milp.at_most([(visits[:, None, :], -1)], np.zeros((*core.shape[:2], problem.years)))[at], used[option], 1)
    milp.add(milp.at_most([(visits, 1)], 0)[at[0], year], used[option], -1)
    milp.at_most([(visits, 1), (np.roll(visits, 1, axis=0), -1.0 * problem.joined[:, None]), (starts, -1)], 0)
    money, crew = milp.at_most([], _limits(problem))
    milp.add(money[year], used[option], (problem.km * problem.rate)[at[:2]])
    milp.add(money, starts, problem.setup * problem.sites[:, None])
    milp.add(crew[year], used[option], problem.km[at[:2]])
    result = milp.solve(np.inf, gap, nodes)
    if result.x is None:
        return None, 0
    choice, taken = problem.nothing(), result.x[used] > 0.5
    choice[block[taken], line[taken]] = pattern[taken]
    return choice, float(result.mip_dual_bound)
