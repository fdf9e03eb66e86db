"""The Weibull law W(scale, shape), with reliability R(t) = exp(−(t/scale)^shape). All broadcast."""

import numpy as np
from scipy import special

from roadrisk.arrays import Floats

Value = Floats | float


def hazard_to(age: Value, scale: Value, shape: Value) -> Floats:
    """The cumulative hazard, −ln R(age)."""
    with np.errstate(over="ignore", divide="ignore"):
        return np.power(np.divide(age, scale), shape)


def reliability(age: Value, scale: Value, shape: Value) -> Floats:
    return np.exp(-hazard_to(age, scale, shape))


def mean_life(scale: Value, shape: Value) -> Floats:
    with np.errstate(over="ignore", divide="ignore"):
        return np.exp(np.log(scale) + special.gammaln(1 + 1 / shape))


def age_when_failed(share: Value, scale: Value, shape: Value) -> Floats:
    """The age by which `share` has failed: 0.1 gives B10, 0.5 the median."""
    with np.errstate(over="ignore", divide="ignore"):
        return np.exp(np.log(scale) + np.log(-np.log1p(-share)) / shape)


def figures(scale: Value, shape: Value) -> dict[str, Floats]:
    """The figures reported for a fit."""
    return {
        "scale": np.asarray(scale),
        "shape": np.asarray(shape),
        "mean_life": mean_life(scale, shape),
        "b10": age_when_failed(0.1, scale, shape),
        "median": age_when_failed(0.5, scale, shape),
    }
