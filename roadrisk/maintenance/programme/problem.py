"""The choice to be made, as plain arrays.

The road is cut into blocks. A choice gives each block and line a pattern: the years in which it is painted, as the
bits of a number. A crew pays one set-up for each run of blocks that it visits in one site and year.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from roadrisk.arrays import Bools, Floats, Ints


@dataclass(frozen=True, eq=False)
class Problem:
    failing: Floats  # by block, line and year: the share failed on the painting day, with no works
    failing_new: Floats  # the same, by years since a repaint, from 1
    loss: Floats  # by block, line and pattern: kilometre-years at or under the threshold
    km: Floats  # by block and line
    rate: Floats  # by line: a kilometre's repaint
    setup: float
    joined: Bools  # by block: it is in the same site as the one before
    open: Bools  # by block: it is long enough for works
    budget: float
    capacity: float
    sites: Floats  # by block: the set-ups that a visit takes; over 1 only where it is joined to none

    @property
    def years(self) -> int:
        return self.failing.shape[2]

    @cached_property
    def bits(self) -> Ints:
        """By pattern and year."""
        return np.arange(1 << self.years)[:, None] >> np.arange(self.years) & 1

    @cached_property
    def paintable(self) -> Bools:
        return (self.km > 0) & self.open[:, None]

    def starts(self, choice: Ints) -> Ints:
        """By block and year: 1 where a visit begins."""
        visits = np.bitwise_or.reduce(choice, axis=1)
        return self.bits[visits & ~(np.roll(visits, 1) * self.joined)]

    def usage(self, choice: Ints) -> Floats:
        """Two rows, by year: what is spent, and the kilometres of line painted."""
        painted = np.einsum("bl,bly->ly", self.km, self.bits[choice])
        return np.array([self.rate @ painted + self.setup * self.sites @ self.starts(choice), painted.sum(axis=0)])

    def allows(self, choice: Ints) -> bool:
        spent, painted = self.usage(choice)
        return bool((spent <= self.budget + 1e-6).all() and (painted <= self.capacity + 1e-9).all())

    def lost(self, choice: Ints) -> float:
        return float(np.take_along_axis(self.loss, choice[:, :, None], axis=2).sum())

    def nothing(self) -> Ints:
        return np.zeros(self.km.shape, np.int64)
