"""Failure probabilities at given limits, by class and for the whole bend."""

from dataclasses import dataclass

import numpy as np
from scipy import special

from roadrisk.arrays import Floats, Ints
from roadrisk.curves.model import BendModel, Driving
from roadrisk.curves.settings import ACCELERATION, CRITERIA, Limits
from roadrisk.language import _

KEYS = (*CRITERIA, "any")


@dataclass(frozen=True)
class Failure:
    probability: float
    interval: tuple[float, float]
    failed: int
    passes: int

    @property
    def observed(self) -> float:
        return self.failed / self.passes

    @property
    def observed_interval(self) -> tuple[float, float]:
        return clopper_pearson(self.failed, self.passes)

    @property
    def index(self) -> float:
        return reliability_index(self.probability)

    @property
    def agrees(self) -> bool:
        return self.interval[0] <= self.observed_interval[1] and self.observed_interval[0] <= self.interval[1]


@dataclass(frozen=True, eq=False)
class RiskClass:
    number: int  # from 1, by rising risk
    label: int  # in the model
    driving: Driving
    failure: dict[str, Failure]

    @property
    def name(self) -> str:
        return _("Class {number}", number=self.number)


@dataclass(frozen=True, eq=False)
class Assessment:
    model: BendModel
    limits: Limits
    classes: tuple[RiskClass, ...]
    failure: dict[str, Failure]  # by criterion, and for "any"; heading only if it has a limit

    @property
    def numbers(self) -> Ints:
        """Each pass's class."""
        return (np.argsort([own.label for own in self.classes]) + 1)[self.model.labels]


def clopper_pearson(failed: int, passes: int) -> tuple[float, float]:
    low = special.betaincinv(failed, passes - failed + 1, 0.025) if failed else 0
    return float(low), float(special.betaincinv(failed + 1, passes - failed, 0.975) if failed < passes else 1)


def reliability_index(probability: float) -> float:
    """β = −Φ⁻¹(Pf).

    >>> round(reliability_index(1e-3), 2)
    3.09
    """
    return float(-special.ndtri(probability))


def assess(model: BendModel, limits: Limits) -> Assessment:
    over = model.bend.peaks > limits.values
    over = np.column_stack([over, over.any(axis=1)])
    sizes = np.array([len(driving.members) for driving in model.classes])
    chances = np.array([driving.sample.failure(limits.values) for driving in model.classes])
    # By class and resampling.
    counts = np.array([[count for count, _sample in driving.replicates] for driving in model.classes])
    again = np.array(
        [
            [own.failure(limits.values) if own else np.zeros(4) for _count, own in driving.replicates]
            for driving in model.classes
        ]
    )

    def failures(chance: Floats, resampled: Floats | None, members: Ints) -> dict[str, Failure]:
        found = {}
        for number, key in enumerate(KEYS):
            failed, own = int(over[members, number].sum()), float(min(chance[number], 1))
            low, high = clopper_pearson(failed, len(members))
            if resampled is not None:
                # Resampling cannot see what no pass has done yet, so keep room for half a pass more or fewer.
                low, high = np.quantile(resampled[:, number], [0.025, 0.975], method="weibull")
                low, high = min(low, own, 1 - 0.5 / len(members)), min(max(high, own, 0.5 / len(members)), 1)
            found[key] = Failure(own, (float(low), float(high)), failed, len(members))
        return {key: failure for key, failure in found.items() if key != "heading" or limits.heading}

    peak = [model.bend.peaks[driving.members, ACCELERATION].mean() for driving in model.classes]
    # Probabilities too small to count are too unsure to rank by.
    order = np.lexsort((peak, np.where(chances[:, -1] < 1e-4, 0, chances[:, -1])))
    classes = []
    for number, label in enumerate(order.tolist(), start=1):
        driving = model.classes[label]
        resampled = again[label, counts[label] > 0] if driving.model else None
        classes.append(RiskClass(number, label, driving, failures(chances[label], resampled, driving.members)))
    whole = (counts[:, :, None] * again).sum(axis=0) / sizes.sum()
    modelled = any(driving.model for driving in model.classes)
    overall = failures(sizes @ chances / sizes.sum(), whole if modelled else None, np.arange(sizes.sum()))
    return Assessment(model, limits, tuple(classes), overall)
