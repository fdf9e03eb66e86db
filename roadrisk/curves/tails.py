"""Extreme-value laws for the peaks, to reach probabilities too small to count."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from roadrisk.arrays import Floats

LAWS = ("Gumbel", "Fréchet", "Weibull")
MIN_COUNTED = 20  # simulated passes over a limit; with fewer, the law takes over


def _paper(law: str, peak: Floats, beyond: Floats) -> tuple[Floats, Floats]:
    """The axes on which the law is a straight line."""
    x = peak if law == "Gumbel" else np.log(np.maximum(peak, 1e-12))
    return x, np.log(-np.log(beyond)) if law == "Weibull" else -np.log(-np.log1p(-beyond))


@dataclass(frozen=True)
class Tail:
    law: str
    slope: float
    intercept: float
    error: float  # root mean square, in the logarithm of the probability

    def beyond(self, peak: Floats) -> Floats:
        height = np.clip(self.intercept + self.slope * _paper(self.law, peak, np.array(0.5))[0], -30, 600)
        return np.exp(-np.exp(height)) if self.law == "Weibull" else -np.expm1(-np.exp(-height))


class Peaks:
    """One criterion's peaks, over many passes."""

    def __init__(self, peaks: Floats) -> None:
        self.sorted = np.sort(peaks)

    @cached_property
    def tails(self) -> list[Tail]:
        """Each law fitted to the top tenth, the best first; none if those are few or all alike."""
        size = len(self.sorted)
        if size < 20 * MIN_COUNTED:
            return []
        ranks = np.unique(np.geomspace(MIN_COUNTED / 2, size / 10, 30).astype(int))
        peak, beyond = self.sorted[-ranks].astype(float), (ranks - 0.5) / size
        if np.ptp(peak) <= 1e-5 * peak.max():
            return []
        fitted = []
        for law in LAWS:
            x, y = _paper(law, peak, beyond)
            slope = (x - x.mean()) @ y / (len(x) * x.var())
            reached = Tail(law, slope, y.mean() - slope * x.mean(), 0).beyond(peak)
            error = np.sqrt(np.mean(np.log(np.maximum(reached, 1e-300) / beyond) ** 2))
            fitted.append(Tail(law, slope, y.mean() - slope * x.mean(), float(error)))
        return sorted(fitted, key=lambda tail: tail.error)

    def beyond(self, limits: Floats) -> Floats:
        counts = len(self.sorted) - np.searchsorted(self.sorted, np.asarray(limits, self.sorted.dtype), side="right")
        shares = counts / len(self.sorted)
        if (counts >= MIN_COUNTED).all() or not self.tails:
            return shares
        # Scaled to meet the count where that stops, so that the probability never rises with the limit.
        tail, joint = self.tails[0], self.sorted[-MIN_COUNTED:][:1].astype(float)
        scaled = (
            tail.beyond(np.maximum(limits, joint))
            / max(tail.beyond(joint)[0], 1e-300)
            * (MIN_COUNTED - 1)
            / len(self.sorted)
        )
        return np.where(counts >= MIN_COUNTED, shares, np.where(np.isinf(limits), 0, scaled))
