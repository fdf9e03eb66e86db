"""Censored lifetimes as distinct intervals with counts, and whether they allow an estimate."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from roadrisk.arrays import Floats, Ints, changes
from roadrisk.errors import InputError
from roadrisk.language import N_, _


@dataclass(frozen=True, eq=False)
class Sample:
    """Distinct intervals (lower, upper], in rising order, and how many lifetimes fell in each."""

    lower: Floats
    upper: Floats
    counts: Floats

    @property
    def size(self) -> float:
        return float(self.counts.sum())

    @property
    def failures(self) -> float:
        return float(self.counts[np.isfinite(self.upper)].sum())

    @property
    def oldest(self) -> float:
        """The greatest age at which anything was observed."""
        return float(np.where(np.isfinite(self.upper), self.upper, self.lower).max(initial=0))


def collapse(lower: ArrayLike, upper: ArrayLike, counts: ArrayLike | None = None) -> Sample:
    """Check the rows and merge equal ones. Rows that say nothing, (0, ∞) or a count of 0, go."""
    low, high, weight = _checked(lower, upper, counts)
    telling = (weight > 0) & ((low > 0) | np.isfinite(high))
    if not telling.all():
        low, high, weight = low[telling], high[telling], weight[telling]
    low, high, rows = distinct_intervals(low, high)
    return Sample(low, high, np.bincount(rows, weight, len(low)).astype(float))


def distinct_intervals(lower: Floats, upper: Floats) -> tuple[Floats, Floats, Ints]:
    """The distinct (lower, upper) pairs in rising order, and each row's place among them."""
    (lows, low), (highs, high) = _ranks(lower), _ranks(upper)
    width = max(len(highs), 1)
    distinct, rows = _ranks(low * width + high)
    return lows[distinct // width], highs[distinct % width], rows


def _ranks(values: NDArray[Any]) -> tuple[NDArray[Any], Ints]:
    """The distinct values in rising order, and each value's place among them."""
    ordered = np.sort(values)
    distinct = ordered[changes(ordered)]
    if len(values) < 5000:
        return distinct, np.searchsorted(distinct, values)
    if len(distinct) < 40:  # a few inspections: counting the steps passed beats any search
        passed = np.zeros(len(values), np.uint8)
        for step in distinct[1:]:
            passed += values >= step
        return distinct, passed.astype(np.int64)
    import pandas as pd  # hashing is much faster on long columns, but small fits should not wait for the import

    return distinct, pd.Index(distinct).get_indexer(values)


def _checked(lower: ArrayLike, upper: ArrayLike, counts: ArrayLike | None) -> tuple[Floats, Floats, Floats]:
    try:
        low, high = np.asarray(lower, dtype=float), np.asarray(upper, dtype=float)
        weight = np.ones(low.shape) if counts is None else np.asarray(counts, dtype=float)
    except (TypeError, ValueError) as error:
        raise InputError(_("lower, upper and counts must be numbers.")) from error
    if low.ndim != 1 or low.shape != high.shape or low.shape != weight.shape:
        raise InputError(_("lower, upper and counts must be flat sequences of the same length."))
    for sound, rule in (
        (np.isfinite(low) & (low >= 0), _("lower must be finite and 0 or more; 0 means left-censored")),
        (high > 0, _("upper must be above 0; infinity means right-censored")),
        (high >= low, _("upper must not be under lower")),
        (np.isfinite(weight) & (weight >= 0), _("counts must be finite and 0 or more")),
    ):
        if not sound.all():
            raise InputError(_("At index {index}: {rule}.", index=int(np.argmin(sound)), rule=rule))
    return low, high, weight


def obstacles(lower: Floats, upper: Floats, counts: Floats) -> NDArray[np.str_]:
    """For each row of `counts`, why the likelihood has no single finite maximum; "" if it has one.

    The values are keys of `REASONS`.
    """
    present = counts > 0
    last_alive = np.where(present, lower, 0).max(axis=1, initial=0)
    first_failed = np.where(present, upper, np.inf).min(axis=1, initial=np.inf)
    found = np.full(len(counts), "", dtype="U12")

    left, right = lower == 0, np.isinf(upper)
    one_look = ~present[:, ~left & ~right].any(axis=1)
    if one_look.any():
        with np.errstate(invalid="ignore"):
            failed_age = counts[:, left] @ np.log(upper[left]) / counts[:, left].sum(axis=1)
            good_age = counts[:, right] @ np.log(lower[right]) / counts[:, right].sum(axis=1)
        found[one_look & (failed_age <= good_age + 1e-12)] = "no_ageing"
    found[last_alive <= first_failed] = "no_spread"
    found[last_alive == 0] = "no_survivor"
    found[np.isinf(first_failed)] = "no_failure"
    found[~present.any(axis=1)] = "empty"
    return found


REASONS = {
    "empty": N_("There are no lifetimes to fit."),
    "no_failure": N_("Nothing has failed yet, so the data give only a lower limit on the life. Add later inspections."),
    "no_survivor": N_(
        "Everything had already failed when first inspected, so the data give only an upper limit on the life. "
        "Inspect sooner after laying."
    ),
    "no_spread": N_(
        "One single failure age would explain every observation, so the spread of lifetimes cannot be estimated. "
        "Add inspections at other ages, or pool with more data."
    ),
    "no_ageing": N_(
        "Each lifetime was seen only as failed or as good, and the failed ones are no older than the good ones, so "
        "the data show no ageing. Add inspections at other ages."
    ),
    "unsettled": N_(
        "The calculation did not settle on a finite answer: the data say too little. Add inspections, or pool with "
        "more data."
    ),
}
