"""Array types and small helpers that every layer uses."""

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Bools = NDArray[np.bool_]


def changes(*columns: NDArray[np.generic]) -> Bools:
    """True on the first row, and wherever any column differs from the row before."""
    changed = np.zeros(len(columns[0]), dtype=bool)
    changed[:1] = True
    for column in columns:
        changed[1:] |= column[1:] != column[:-1]
    return changed


def group_means(groups: Ints, values: Floats, size: int) -> Floats:
    """Each group's mean, ignoring NaN; NaN for a group with no value."""
    known = ~np.isnan(values)
    with np.errstate(invalid="ignore"):
        return np.bincount(groups[known], values[known], size) / np.bincount(groups[known], minlength=size)
