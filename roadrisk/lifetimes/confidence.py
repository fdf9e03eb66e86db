"""Confidence intervals and bands, read off the rim of a region of plausible (scale, shape).

Any figure's interval is its range over the rim. With the likelihood-ratio region at the χ² cut-off
for one degree of freedom, that range is exactly the figure's profile-likelihood interval.
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from roadrisk.arrays import Floats
from roadrisk.lifetimes import weibull
from roadrisk.lifetimes.likelihood import Likelihood, maximise
from roadrisk.lifetimes.sample import Sample

Interval = tuple[float, float]


@dataclass(frozen=True, eq=False)
class Region:
    """Points on the rim."""

    scale: Floats
    shape: Floats

    def intervals(self) -> dict[str, Interval]:
        figures = weibull.figures(self.scale, self.shape)
        return {name: (float(values.min()), float(values.max())) for name, values in figures.items()}

    def band(self, ages: Floats) -> tuple[Floats, Floats]:
        """Pointwise limits on R(age)."""
        curves = weibull.reliability(ages[:, None], self.scale, self.shape)
        return curves.min(axis=1), curves.max(axis=1)

    def __or__(self, other: "Region") -> "Region":
        return Region(np.append(self.scale, other.scale), np.append(self.shape, other.shape))


def likelihood_region(sample: Sample, scale: float, shape: float, level: float = 0.95) -> Region:
    """The laws that a likelihood-ratio test would not reject, for independent lifetimes."""
    likelihood, centre, top, information = _summit(sample, scale, shape)
    # The region is convex, so each ray from the maximum crosses its rim once.
    rays = _ellipse(np.linalg.pinv(information).astype(float), int(np.clip(20_000 // len(sample.counts), 48, 720)))
    target = float(special.ndtri(0.5 + level / 2))
    with np.errstate(divide="ignore"):
        outside = np.where(rays[1] < 0, -shape / rays[1] * (1 - 1e-6), 1e6)  # the shape stays above 0
    inside, reach = np.zeros_like(outside), np.minimum(target, outside / 2)
    todo = np.arange(len(reach))
    for attempt in range(60):
        points = centre[:, None] + reach[todo] * rays[:, todo]
        drop = np.sqrt(2 * np.maximum(top - likelihood.value(sample.counts[None], *points), 1e-12))
        unsettled = np.abs(drop - target) > 1e-5
        todo, drop = todo[unsettled], drop[unsettled]
        if not len(todo):
            break
        inside[todo] = np.where(drop < target, reach[todo], inside[todo])
        outside[todo] = np.where(drop < target, outside[todo], reach[todo])
        # The root of the deviance is nearly linear along a ray; where it is not, bisect.
        guess = reach[todo] * target / drop
        trusted = (guess > inside[todo]) & (guess < outside[todo]) & (attempt < 8)
        reach[todo] = np.where(trusted, guess, (inside[todo] + outside[todo]) / 2)
    levels, shapes = centre[:, None] + reach * rays
    return Region(likelihood.scale(levels, shapes), shapes)


def jackknife_region(
    sample: Sample, block_counts: Floats, scale: float, shape: float, level: float = 0.95
) -> tuple[Region, float] | None:
    """The region for lifetimes that are correlated within blocks, and the design effect.

    Refits without each block (a row of `block_counts`) in turn, and takes Student's t on the
    effective number of blocks. The design effect is how many times that variance exceeds the one
    for independent lifetimes. None if the estimate cannot do without one of the blocks.
    """
    refits = maximise(sample.lower, sample.upper, sample.counts - block_counts)
    if np.isnan(refits.shape).any():
        return None
    blocks, sizes = len(block_counts), block_counts.sum(axis=1)
    covariance = np.cov(np.log([refits.scale, refits.shape]), bias=True) * (blocks - 1)
    freedom = max(sizes.sum() ** 2 / (sizes**2).sum() - 1, 1)
    offsets = special.stdtrit(freedom, 0.5 + level / 2) * _ellipse(covariance, 180)
    factors = np.exp(np.clip(offsets, -200, 200))

    _, centre, _, information = _summit(sample, scale, shape)
    jacobian = np.array([[-shape, centre[0]], [0, shape]])  # (level, shape) by (ln scale, ln shape)
    effect = float(np.trace(information @ jacobian @ covariance @ jacobian.T)) / 2
    return Region(scale * factors[0], shape * factors[1]), max(effect, 1.0)


def _summit(sample: Sample, scale: float, shape: float) -> tuple[Likelihood, Floats, float, Floats]:
    """The likelihood, its maximum as (level, shape), the value there, and the information matrix."""
    likelihood = Likelihood(sample.lower, sample.upper)
    shapes = np.array([shape])
    levels = likelihood.level(np.array([scale]), shapes)
    top, _, _, aa, ab, bb = likelihood.terms(sample.counts[None], levels, shapes)[:, 0]
    return likelihood, np.append(levels, shapes), top, np.array([[aa, ab], [ab, bb]])


def _ellipse(covariance: Floats, points: int) -> Floats:
    """Points one standard deviation from the origin."""
    variances, axes = np.linalg.eigh(covariance)
    angles = np.linspace(0, 2 * np.pi, points, endpoint=False)
    return (axes * np.sqrt(np.maximum(variances, 0))) @ np.array([np.cos(angles), np.sin(angles)])
