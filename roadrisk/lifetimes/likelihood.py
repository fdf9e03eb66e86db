"""Maximum likelihood for censored Weibull lifetimes, for many sets of counts at once.

The log-likelihood is Σ count · ln(R(lower) − R(upper)), with the density for exact failures.
Written in the log hazard, level + shape · (ln t − centre), it is concave in (level, shape), so a
damped Newton method reaches the maximum from any start.
"""

from dataclasses import dataclass

import numpy as np

from roadrisk.arrays import Floats, Ints
from roadrisk.lifetimes.sample import obstacles

MAX_STEPS = 300


@dataclass(frozen=True, eq=False)
class Fits:
    """One fit per row of counts; NaN where there is no estimate."""

    scale: Floats
    shape: Floats
    iterations: Ints


class Likelihood:
    """The log-likelihood over fixed intervals. Methods take one row of counts per point, or one for all."""

    def __init__(self, lower: Floats, upper: Floats) -> None:
        self._alive = np.flatnonzero(lower > 0)
        self._exact = np.flatnonzero(lower == upper)
        self._failed = np.flatnonzero(np.isfinite(upper) & (lower < upper))
        self._seen = np.isfinite(upper)
        # A typical age for each interval, for the start and to keep the numbers small.
        typical = np.log(np.where(self._seen, lower / 2 + upper / 2, lower))
        self.centre = float(typical.mean())
        self._typical = typical - self.centre
        self._x_alive = np.log(lower[self._alive]) - self.centre
        self._x_exact = np.log(lower[self._exact]) - self.centre
        low, high = lower[self._failed], upper[self._failed]
        self._x_failed = np.log(high) - self.centre
        with np.errstate(divide="ignore"):
            # A finite stand-in for the endless log width of (0, upper] keeps inf · 0 out of the sums.
            self._width = np.minimum(np.log1p((high - low) / low), 1e100)

    def level(self, scale: Floats, shape: Floats) -> Floats:
        return shape * (self.centre - np.log(scale))

    def scale(self, level: Floats, shape: Floats) -> Floats:
        with np.errstate(all="ignore"):
            return np.exp(self.centre - level / shape)

    def start(self, counts: Floats) -> tuple[Floats, Floats]:
        """A rough (level, shape) from the spread of typical ages, at which nothing overflows."""
        total = counts.sum(axis=1)
        mean = counts @ self._typical / total
        spread = np.sqrt(np.maximum(counts @ self._typical**2 / total - mean**2, 1e-4))
        shape = np.minimum(1.2 / spread, 10 / (np.ptp(self._typical) + 1))
        exposure = (counts * np.exp(shape[:, None] * self._typical)).sum(axis=1)
        return np.log(counts @ self._seen / exposure), shape

    def value(self, counts: Floats, level: Floats, shape: Floats) -> Floats:
        return self.terms(counts, level, shape, derivatives=False)[0]

    def terms(self, counts: Floats, level: Floats, shape: Floats, derivatives: bool = True) -> Floats:
        """Six rows: the value, its slopes in level and shape, and minus its three second derivatives."""
        a, b = level[:, None], shape[:, None]
        out = np.zeros((6, len(level)))
        with np.errstate(all="ignore"):
            # Surviving to the lower bound.
            x = self._x_alive
            hazard = counts[:, self._alive] * np.exp(np.minimum(a + b * x, 600))
            out[0] = -hazard.sum(axis=1)
            if derivatives:
                out[1], out[2] = out[0], -(hazard @ x)
                out[3], out[4], out[5] = -out[1], -out[2], hazard @ (x * x)

            # Then failing inside the interval, whose hazard is taken in logs so that no digits cancel.
            n, x, width = counts[:, self._failed], self._x_failed, self._width
            part = -np.expm1(-b * width)
            log_gain = a + b * x + np.log(part)
            gain = np.exp(np.clip(log_gain, -600, 6.5))
            chance = -np.expm1(-gain)
            out[0] += (n * (np.log(chance) + np.minimum(log_gain + 600, 0))).sum(axis=1)
            if derivatives:
                first = gain * np.exp(-gain) / chance
                bend, pull = n * first * (gain + first - 1), n * first
                extra = width * (1 - part) / part
                lever = x + extra
                out[1] += pull.sum(axis=1)
                out[2] += (pull * lever).sum(axis=1)
                out[3] += bend.sum(axis=1)
                out[4] += (bend * lever).sum(axis=1)
                out[5] += (bend * lever**2 + pull * extra * (extra + width)).sum(axis=1)

            # Or failing exactly there.
            if len(self._exact):
                n = counts[:, self._exact]
                total, moment = n.sum(axis=1), n @ self._x_exact
                out[0] += total * (level + np.log(shape) - self.centre) + moment * (shape - 1)
                out[1] += total
                out[2] += total / shape + moment
                out[5] += total / shape**2
        out[0, ~(shape > 0) | np.isnan(out[0])] = -np.inf
        return out


def log_likelihood(lower: Floats, upper: Floats, counts: Floats, fits: Fits) -> Floats:
    likelihood = Likelihood(lower, upper)
    return likelihood.value(counts, likelihood.level(fits.scale, fits.shape), fits.shape)


def maximise(lower: Floats, upper: Floats, counts: Floats) -> Fits:
    """Fit each row of `counts` by Newton's method, halving any step that loses likelihood."""
    fits = Fits(np.full(len(counts), np.nan), np.full(len(counts), np.nan), np.zeros(len(counts), np.int64))
    rows = np.flatnonzero(obstacles(lower, upper, counts) == "")
    if not len(rows):
        return fits
    likelihood = Likelihood(lower, upper)
    shares = counts[rows] / (counts[rows] @ np.isfinite(upper))[:, None]  # tolerances are per failure
    point = np.array(likelihood.start(shares))
    terms = likelihood.terms(shares, point[0], point[1])
    stride = np.ones(len(rows))
    for iteration in range(1, MAX_STEPS + 1):
        step = newton_step(terms)
        done = np.abs((step * terms[1:3]).sum(axis=0)) < 1e-13
        if done.any():
            level, shape = (point + step)[:, done]
            fits.scale[rows[done]], fits.shape[rows[done]] = likelihood.scale(level, shape), shape
            fits.iterations[rows[done]] = iteration
            if done.all():
                break
            rows, shares, stride = rows[~done], shares[~done], stride[~done]
            point, terms, step = point[:, ~done], terms[:, ~done], step[:, ~done]
        trial = point + stride * step
        trial_terms = likelihood.terms(shares, trial[0], trial[1])
        better = trial_terms[0] >= terms[0] - 1e-13 * (1 + np.abs(terms[0]))
        point, terms = np.where(better, trial, point), np.where(better, trial_terms, terms)
        stride = np.where(better, 1.0, stride / 2)
    # A maximum can exist and still lie beyond what a float holds.
    lost = ~((fits.scale > 0) & (fits.scale < np.inf) & (fits.shape > 0))
    fits.scale[lost] = fits.shape[lost] = np.nan
    return fits


def newton_step(terms: Floats) -> Floats:
    _, by_level, by_shape, aa, ab, bb = terms
    aa, bb = aa * (1 + 1e-13), bb * (1 + 1e-13)  # keeps a nearly flat ridge solvable
    with np.errstate(all="ignore"):
        return np.array([bb * by_level - ab * by_shape, aa * by_shape - ab * by_level]) / (aa * bb - ab * ab)
