"""The best age at which to repaint one line on its own.

A cycle ended at age T costs K(T) and lasts L(T). The best age minimises K/L.

    replace   a failure renews the marking   K = cp + cc · F(T)               L = ∫₀ᵀ R
    minimal   a failure is patched           K = cp + cc · (T/scale)^shape    L = T
"""

from dataclasses import dataclass

import numpy as np
from scipy import special

from roadrisk.arrays import Bools, Floats
from roadrisk.lifetimes.weibull import Value, hazard_to, mean_life
from roadrisk.maintenance.system import Repair, System

WORTH_PLANNING = 0.01  # the least saving against running to failure


@dataclass(frozen=True, eq=False)
class Ages:
    """A value per component."""

    best: Floats  # infinite where repainting early never pays
    best_rate: Floats
    failure_rate: Floats  # the cost of repainting on failure only
    worth_planning: Bools
    typed: Bools
    planned: Floats  # the typed age, else the best one; infinite for "repaint on failure"
    rate: Floats  # at the planned age


def cycle(age: Value, scale: Value, shape: Value, repair: Repair) -> tuple[Floats, Floats]:
    """The failures expected in a cycle, and its mean length."""
    hazard = hazard_to(age, scale, shape)
    if repair == "minimal":
        return hazard, np.broadcast_to(age, np.shape(hazard))
    # With a huge shape the hazard underflows, and the gamma function with it.
    length = np.where(hazard < 1e-200, age, mean_life(scale, shape) * special.gammainc(1 / shape, hazard))
    return -np.expm1(-hazard), length


def cost_rate(age: Value, scale: Value, shape: Value, cp: Value, cc: Value, repair: Repair) -> Floats:
    failures, length = cycle(age, scale, shape, repair)
    return (cp + cc * failures) / length


def best_age(scale: Floats, shape: Floats, cp: Floats, cc: Floats, repair: Repair) -> Floats:
    """Infinite for a shape of 1 or less, and where failures cost nothing.

    Under `replace` it solves hazard rate · L − F = cp/cc by Newton's method in x = ln (T/scale)^shape,
    from the closed form for `minimal`, which lies under the root.

    >>> best_age(*np.array([[21.84], [2.01], [750], [3000]]), "replace").round(2)
    array([11.13])
    """
    exists = (shape > 1) & (cc > 0)
    shape, target = np.where(exists, shape, 2), np.log(cp / np.where(exists, cc, cp))
    x, inverse = target - np.log(shape - 1), 1 / shape
    with np.errstate(all="ignore"):
        if repair == "replace":
            power, gamma = 1 - inverse, special.gamma(inverse)
            for _ in range(200):
                hazard = np.exp(x)
                gain = gamma * np.exp(power * x) * special.gammainc(inverse, hazard)
                excess = gain + np.expm1(-hazard)
                step = (target - np.log(excess)) * excess / (power * gain)
                x = x + step
                if not (np.abs(step) > 1e-6).any():
                    break
        age = scale * np.exp(x * inverse)
    return np.where(exists & np.isfinite(age), age, np.inf)


def find_ages(system: System) -> Ages:
    law = system.column("scale"), system.column("shape")
    costs = system.repaint_cost, system.column("corrective_cost")
    failure_rate = (costs[0] + costs[1]) / mean_life(*law)

    def rate_at(age: Floats) -> Floats:
        finite = np.isfinite(age)
        return np.where(finite, cost_rate(np.where(finite, age, law[0]), *law, *costs, system.repair), failure_rate)

    best, given = best_age(*law, *costs, system.repair), system.column("age")
    best_rate, typed = rate_at(best), ~np.isnan(given)
    # Patching for ever has no finite cost to compare with, so under `minimal` any best age is worth it.
    worth = np.isfinite(best) & ((system.repair == "minimal") | (best_rate <= (1 - WORTH_PLANNING) * failure_rate))
    planned = np.where(typed, given, np.where(worth, best, np.inf))
    return Ages(best, best_rate, failure_rate, worth, typed, planned, rate_at(planned))
