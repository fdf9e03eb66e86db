"""The six classic goodness-of-fit statistics, on the EM-completed sample.

The sample is a few distinct ages with counts, so sums over its n ordered members are taken in
closed form over each run of ties. Arrays hold one sample per row. docs/methods.md has the formulas.
"""

import numpy as np

from roadrisk.arrays import Floats
from roadrisk.lifetimes.weibull import hazard_to


def classic_statistics(ages: Floats, counts: Floats, scale: Floats, shape: Floats) -> dict[str, Floats]:
    """Every row of `counts` must hold whole numbers with the same total."""
    order = np.argsort(ages, axis=1)
    ages, counts = np.take_along_axis(ages, order, 1), np.take_along_axis(counts, order, 1)
    last = np.rint(np.cumsum(counts, axis=1)).astype(np.int64)  # rank of the last of each run of ties
    before = last - np.rint(counts).astype(np.int64)
    n = int(last[0, -1])
    scores = np.log(-np.log1p(-(np.arange(1, n + 1) - 0.3175) / (n + 0.365)))
    logs = np.log(ages)
    hazard = np.clip(hazard_to(ages, scale[:, None], shape[:, None]), 1e-300, 1e300)
    failed = -np.expm1(-hazard)

    with np.errstate(all="ignore"):
        plotted = (counts > 0) & (last < n)
        heights = np.where(plotted, paper_height(last / n), 0)

        centred = logs - (counts * logs).sum(axis=1, keepdims=True) / n
        score_sums = np.append(0, np.cumsum(scores))
        covariance = (centred * (score_sums[last] - score_sums[before])).sum(axis=1)

        gap = np.where(counts > 0, np.maximum(last / n - failed, failed - before / n), 0)
        rising = counts * (last + before)  # Σ (2i − 1) over the run
        weighted_logs = rising * np.log(failed) - (2 * n * counts - rising) * hazard

        # Spacings are zero inside a run of ties, so only the steps between runs count.
        rank = last[:, :-1]
        inner = np.clip(rank, 1, n - 1)
        steps = np.diff(logs, axis=1) / (scores[inner] - scores[inner - 1])
        spacings = np.where(rank == inner, steps, 0)
        total = spacings.sum(axis=1)

        return {
            "r2": _r_squared(logs, heights, plotted.astype(float)),
            "r2_ejg": covariance**2 / ((counts * centred**2).sum(axis=1) * n * scores.var()),
            "ks": np.sqrt(n) * gap.max(axis=1),
            "ad": -n - weighted_logs.sum(axis=1) / n,
            "msf": (spacings * (rank > n // 2)).sum(axis=1) / total,
            "ts": 2 * (spacings * (n - 1 - rank)).sum(axis=1) / ((n - 2) * total),
        }


def paper_height(share_failed: Floats) -> Floats:
    """The vertical axis of Weibull paper, on which a Weibull law is straight against ln age."""
    return np.log(-np.log1p(-share_failed))


def _r_squared(x: Floats, y: Floats, used: Floats) -> Floats:
    points = used.sum(axis=1, keepdims=True)
    x = used * (x - (used * x).sum(axis=1, keepdims=True) / points)
    y = used * (y - (used * y).sum(axis=1, keepdims=True) / points)
    return (x * y).sum(axis=1) ** 2 / ((x * x).sum(axis=1) * (y * y).sum(axis=1))
