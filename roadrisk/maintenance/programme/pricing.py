"""The best choice when money and crew time have prices instead of limits: a shortest path along the road.

A block's state is the set of years in which it is visited, which is the union of its lines' patterns.
"""

from functools import cache, reduce

import numpy as np

from roadrisk.arrays import Floats, Ints
from roadrisk.maintenance.programme.problem import Problem

BARRED = 1e12


@cache
def _pairs(size: int) -> tuple[Ints, Ints, Ints]:
    """Every two patterns in order of their union, and where each union begins."""
    one, other = np.divmod(np.arange(size * size), size)
    order = np.argsort(one | other, kind="stable")
    return one[order], other[order], np.searchsorted((one | other)[order], np.arange(size))


def _together(first: Floats, second: Floats) -> Floats:
    """By union and block: the least cost of two sets of lines, each given by pattern and block."""
    one, other, starts = _pairs(len(first))
    ends = np.append(starts[1:], len(one))
    return np.array([(first[one[a:b]] + second[other[a:b]]).min(axis=0) for a, b in zip(starts, ends, strict=True)])


class Priced:
    """`prices` has two rows, by year, as `Problem.usage` does."""

    def __init__(self, problem: Problem, prices: Floats) -> None:
        self._joined, bits = problem.joined, problem.bits
        per_km = np.outer(problem.rate, bits @ prices[0]) + bits @ prices[1]
        costs = problem.loss + problem.km[:, :, None] * per_km
        costs[~problem.paintable, 1:] = BARRED
        self._lines = np.ascontiguousarray(costs.transpose(1, 2, 0))  # by line, pattern and block
        self._so_far = [self._lines[0]]
        for line in self._lines[1:]:
            self._so_far.append(_together(self._so_far[-1], line))
        states = np.arange(len(bits))
        self._setups = problem.setup * (bits @ prices[0])[states & ~states[:, None]]  # from a state to the next
        self._more = np.outer(problem.sites - 1, self._setups[0])  # by block and state: its further set-ups
        self._reach = np.ascontiguousarray(
            self._so_far[-1].T + self._more
        )  # by block and state: the least cost up to and including it
        before = np.zeros(1)
        for row, joined in zip(self._reach, self._joined.tolist(), strict=True):
            row += (before[:, None] + self._setups).min(axis=0) if joined else before.min() + self._setups[0]
            before = row
        self.value = float(before.min())

    def best(self) -> Ints:
        blocks = len(self._reach)
        union, arriving = np.zeros(blocks, np.int64), np.ascontiguousarray(self._setups.T)
        for block in range(blocks - 1, -1, -1):
            onward = block + 1 < blocks and self._joined[block + 1]
            union[block] = (self._reach[block] + arriving[union[block + 1]] if onward else self._reach[block]).argmin()
        choice = np.zeros((blocks, len(self._lines)), np.int64)
        one, other, starts = _pairs(len(self._setups))
        ends = np.append(starts[1:], len(one))
        for line in range(len(self._lines) - 1, 0, -1):
            wanted = union.copy()
            for state in np.unique(wanted):
                own, pairs = np.flatnonzero(wanted == state), slice(starts[state], ends[state])
                costs = self._so_far[line - 1][:, own][one[pairs]] + self._lines[line][:, own][other[pairs]]
                pair = starts[state] + costs.argmin(axis=0)
                union[own], choice[own, line] = one[pair], other[pair]
        choice[:, 0] = union
        return choice

    def regrets(self) -> Floats:
        """By block, line and pattern: what the best choice that uses it costs above the best of all."""
        own = self._so_far[-1].T
        outside, after = self._reach - own, np.zeros(len(self._setups))
        for block in range(len(own) - 1, -1, -1):
            outside[block] += after
            through = self._setups + (own[block] + self._more[block] + after)
            after = through.min(axis=1) if self._joined[block] else np.full(len(after), through[0].min())
        outside[own >= BARRED] = BARRED
        states, alone = np.arange(len(after)), np.full(self._lines[0].shape, BARRED)
        alone[0], regrets = 0, np.empty(self._lines.shape)
        for line, costs in enumerate(self._lines):
            others = reduce(_together, np.delete(self._lines, line, axis=0), alone)
            regrets[line] = costs + [(others + outside.T[pattern | states]).min(axis=0) for pattern in states]
        return regrets.transpose(2, 0, 1) - self.value
