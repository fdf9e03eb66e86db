"""A monotone Hermite series that turns a standard normal variable into one with a measured distribution."""

from dataclasses import dataclass

import numpy as np
from numpy.polynomial import hermite_e
from scipy import special

from roadrisk.arrays import Floats

REACH, POINTS = 6.0, 4097
NORMAL = np.linspace(-REACH, REACH, POINTS)
_WEIGHTS = np.exp(-(NORMAL**2) / 2) / np.exp(-(NORMAL**2) / 2).sum()
_ORTHONORMAL = hermite_e.hermevander(NORMAL, 9)[:, 1:] / np.sqrt(special.factorial(np.arange(1, 10)))


@dataclass(frozen=True, eq=False)
class Hermite:
    values: Floats  # at `NORMAL`, rising

    def gaussian(self, values: Floats) -> Floats:
        return np.interp(values, self.values, NORMAL)

    def gaussian_correlation(self, wanted: Floats) -> Floats:
        """The correlation to give the normal variables, so that the mapped ones have the one wanted."""
        energy, trial = ((self.values * _WEIGHTS) @ _ORTHONORMAL) ** 2, np.linspace(-1, 1, 201)
        reached = np.polyval([*energy[::-1], 0], trial) / energy.sum()
        return np.interp(wanted, np.maximum.accumulate(reached), trial)


def fit_hermite(standard: Floats) -> Hermite:
    """From values by pass and station. The passes, not the stations, set how much detail the data can bear."""
    passes = len(standard)
    edge = float(special.ndtri(1 - 1 / (2 * passes + 2)))
    scores = np.linspace(-edge, edge, 61)
    ordered = np.sort(standard, axis=None)
    quantiles = np.interp(special.ndtr(scores) * len(ordered) - 0.5, np.arange(len(ordered)), ordered)
    series = hermite_e.hermefit(scores, quantiles, 5 if passes >= 30 else 3, w=np.exp(-(scores**2) / 8))
    # Beyond the passes seen, a polynomial would turn back or shoot off, so the map runs on straight.
    ends = hermite_e.hermeval(np.array([-edge, 0.8 - edge, edge - 0.8, edge]), series)
    low, high = np.maximum(np.diff(ends)[::2] / 0.8, 0.2)
    inner = NORMAL.clip(-edge, edge)
    values = hermite_e.hermeval(inner, series) + (NORMAL - inner) * np.where(NORMAL < 0, low, high)
    rising = (np.maximum.accumulate(values) + np.minimum.accumulate(values[::-1])[::-1]) / 2
    return Hermite(rising + 1e-3 * NORMAL)
