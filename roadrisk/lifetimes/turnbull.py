"""Turnbull's model-free estimate of the lifetime distribution, for many sets of counts at once.

Each round takes one step of Turnbull's EM and one of the iterative convex minorant algorithm.
EM alone needs thousands of rounds where the pair needs tens.
"""

from dataclasses import dataclass

import numpy as np
import scipy  # which loads each submodule at its first use

from roadrisk.arrays import Floats
from roadrisk.lifetimes.sample import Sample

MAX_ROUNDS = 2000


@dataclass(frozen=True, eq=False)
class Turnbull:
    """All failures fall in the intervals (start, end]. Inside one, the estimate says nothing."""

    start: Floats
    end: Floats
    mass: Floats
    log_likelihood: float


def turnbull(sample: Sample) -> Turnbull:
    support = _Support(sample.lower, sample.upper)
    failed, value = support.maximise(sample.counts[:, None], tolerance=1e-11)
    mass = np.diff(failed[:, 0])
    held = mass > 1e-7
    return Turnbull(support.start[held], support.end[held], mass[held], float(value[0]))


def best_log_likelihood(lower: Floats, upper: Floats, counts: Floats) -> Floats:
    """For each row of `counts`, the highest log-likelihood that any distribution reaches."""
    return _Support(lower, upper).maximise(np.ascontiguousarray(counts.T), tolerance=1e-5)[1]


class _Support:
    """The innermost intervals of the data. Arrays here hold one problem per column."""

    def __init__(self, lower: Floats, upper: Floats) -> None:
        lower = np.where(lower == upper, np.nextafter(lower, 0), lower)
        opens, closes = np.unique(lower), np.unique(upper)
        start = opens[np.searchsorted(opens, closes) - 1]
        innermost = np.append(True, start[1:] >= closes[:-1])
        self.start, self.end = start[innermost], closes[innermost]
        # An observation's chance is F[high] − F[low], F being the cumulative mass.
        self._low = np.searchsorted(self.start, lower)
        self._high = np.searchsorted(self.end, upper, side="right")
        rows, size = np.arange(len(lower)), (len(self.end) + 1, len(lower))
        ends, starts = (
            scipy.sparse.csr_array((np.ones(len(rows)), (cuts, rows)), size) for cuts in (self._high, self._low)
        )
        self._signed, self._touching = ends - starts, ends + starts

    def maximise(self, counts: Floats, tolerance: float) -> tuple[Floats, Floats]:
        problems = counts.shape[1]
        best = np.repeat(np.linspace(0, 1, len(self.end) + 1)[:, None], problems, axis=1)
        values = np.full(problems, -np.inf)
        todo = np.arange(problems)
        for _ in range(MAX_ROUNDS):
            failed, value = self._minorant_step(counts, self._em_step(counts, best[:, todo]))
            going = value - values[todo] > tolerance
            best[:, todo], values[todo] = failed, value
            if not going.any():
                break
            todo, counts = todo[going], counts[:, going]
        return best, values

    def _chances(self, failed: Floats) -> Floats:
        return np.maximum(failed[self._high] - failed[self._low], 1e-100)

    def _value(self, counts: Floats, failed: Floats) -> Floats:
        return scipy.special.xlogy(counts, self._chances(failed)).sum(axis=0)

    def _em_step(self, counts: Floats, failed: Floats) -> Floats:
        pull = -np.cumsum(self._signed @ (counts / self._chances(failed)), axis=0)[:-1]
        total = np.cumsum(np.diff(failed, axis=0) * np.maximum(pull, 0), axis=0)
        return np.vstack([failed[:1], total / total[-1]])

    def _minorant_step(self, counts: Floats, failed: Floats) -> tuple[Floats, Floats]:
        value = self._value(counts, failed)
        if len(failed) < 3:
            return failed, value
        chances = self._chances(failed)
        slope = (self._signed @ (counts / chances))[1:-1]
        weight = (self._touching @ (counts / chances**2))[1:-1] + 1e-6
        target = failed[1:-1] + slope / weight
        # Lifting each problem above the one before lets one isotonic regression serve them all.
        lift = np.cumsum(np.ptp(target, axis=0) + 1) - target.max(axis=0)
        rising = scipy.optimize.isotonic_regression((target + lift).T.ravel(), weights=weight.T.ravel()).x
        move = np.zeros_like(failed)
        move[1:-1] = np.clip(rising.reshape(-1, len(target)).T - lift, 0, 1) - failed[1:-1]
        # At the maximum no observation's chance is under its share. A step far below that cannot be undone.
        floor = 0.1 * counts / counts.sum(axis=0)
        todo = np.arange(len(value))
        for stride in (1, 0.5, 0.25, 0.06, 0.01):
            trial = failed[:, todo] + stride * move[:, todo]
            trial_value = self._value(counts[:, todo], trial)
            better = (trial_value >= value[todo]) & (self._chances(trial) >= floor[:, todo]).all(axis=0)
            failed[:, todo[better]], value[todo[better]] = trial[:, better], trial_value[better]
            todo = todo[~better]
            if not len(todo):
                break
        return failed, value
