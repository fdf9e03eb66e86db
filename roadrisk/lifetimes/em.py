"""The papers' EM: fill in each censored lifetime with its mean, refit, repeat.

Filling in means removes spread, so the shape comes out too high; docs/methods.md has figures.

Redondin, Faul, Bouillaut, Samé and Daucher (2018), "Alternative Weibull analysis for road
markings: an EM approach", ESREL 2018.
"""

import numpy as np
from scipy import special

from roadrisk.arrays import Floats
from roadrisk.lifetimes.likelihood import Fits, maximise
from roadrisk.lifetimes.weibull import hazard_to, mean_life

SHAPE_TOLERANCE = 1e-4
MAX_ITERATIONS = 5000


def expected_ages(lower: Floats, upper: Floats, scale: Floats, shape: Floats) -> Floats:
    """E step: the mean lifetime within each interval (columns) under each law (rows).

    With H = (t/scale)^shape and P the regularised incomplete gamma function of order 1 + 1/shape,
    it is mean life · (P(H upper) − P(H lower)) / (R(lower) − R(upper)).
    """
    ages, index = np.unique(np.concatenate([lower, upper]), return_inverse=True)
    low, high = index[: len(lower)], index[len(lower) :]
    scale, shape = scale[:, None], shape[:, None]
    hazard = hazard_to(ages, scale, shape)
    order = np.broadcast_to(1 + 1 / shape, hazard.shape)
    # P early and P − 1 late, so that a difference in either tail keeps its digits.
    late = hazard > order + 8
    tail = special.gammainc(order, hazard)
    tail[late] = -special.gammaincc(order[late], hazard[late])
    mass = tail[:, high] - tail[:, low] + (late[:, high] & ~late[:, low])
    with np.errstate(all="ignore"):
        before, gain = hazard[:, low], hazard[:, high] - hazard[:, low]
        mean = mean_life(scale, shape) * mass / (np.exp(-before) * -np.expm1(-gain))
        lost = ~(mass > 1e-280) | ~np.isfinite(mean)
        if lost.any():
            # Too far out for floats: the density is a power law early on, and exponential late.
            ratio = lower / upper
            early = upper * shape / (shape + 1) * (1 - ratio ** (shape + 1)) / (1 - ratio**shape)
            beyond = lower * (1 + (1 - np.nan_to_num(gain / np.expm1(gain))) / (shape * before))
            mean = np.where(lost, np.where(late[:, low], beyond, early), mean)
    return np.where(lower == upper, lower, np.clip(mean, lower, upper))


def fit_exact(ages: Floats, counts: Floats, shape: Floats) -> tuple[Floats, Floats]:
    """M step: the ordinary fit on exact ages, by Newton's method from `shape`.

    Solves Σ tᵏ ln t / Σ tᵏ − 1/k = mean ln t for the shape k.
    """
    shares = counts / counts.sum(axis=1, keepdims=True)
    with np.errstate(all="ignore"):
        logs = np.log(ages)
        top = np.where(counts > 0, logs, -np.inf).max(axis=1)
        x = np.where(counts > 0, logs - top[:, None], 0)
        mean = (shares * x).sum(axis=1)
        for _ in range(100):
            weights = shares * np.exp(shape[:, None] * x)
            total, tilted = weights.sum(axis=1), weights * x
            first, second = tilted.sum(axis=1) / total, (tilted * x).sum(axis=1) / total
            step = (mean + 1 / shape - first) / (shape * (second - first**2) + 1 / shape)
            if not (np.abs(step) > 1e-9).any():
                break
            shape = shape * np.exp(np.clip(step, -0.7, 0.7))
        return np.exp(top + np.log(total) / shape), shape


def run_em(lower: Floats, upper: Floats, counts: Floats, mle: Fits | None = None) -> Fits:
    """Run EM on each row of `counts`. A row with no maximum likelihood gets no estimate either."""
    mle = mle or maximise(lower, upper, counts)
    fits = Fits(np.full(len(counts), np.nan), np.full(len(counts), np.nan), np.zeros(len(counts), np.int64))
    rows = np.flatnonzero(np.isfinite(mle.shape))
    if not len(rows):
        return fits
    counts = counts[rows]
    scale, shape = _start(upper, counts, mle.scale[rows], mle.shape[rows])
    for iteration in range(1, MAX_ITERATIONS + 1):
        previous = shape
        scale, shape = fit_exact(expected_ages(lower, upper, scale, shape), counts, shape)
        sound = np.isfinite(scale) & np.isfinite(shape)
        done = sound & (np.abs(shape - previous) < SHAPE_TOLERANCE)
        fits.scale[rows[done]], fits.shape[rows[done]] = scale[done], shape[done]
        fits.iterations[rows[done]] = iteration
        going = sound & ~done
        if not going.any():
            break
        rows, counts, scale, shape = rows[going], counts[going], scale[going], shape[going]
    return fits


def _start(upper: Floats, counts: Floats, scale: Floats, shape: Floats) -> tuple[Floats, Floats]:
    """The ordinary fit on the finite upper bounds; the given law where they are all equal."""
    seen = np.isfinite(upper)
    ages, counts = upper[seen], counts[:, seen]
    varied = np.where(counts > 0, ages, 0).max(axis=1) > np.where(counts > 0, ages, np.inf).min(axis=1)
    scale, shape = scale.copy(), shape.copy()
    scale[varied], shape[varied] = fit_exact(ages[None, :], counts[varied], shape[varied])
    return scale, shape
