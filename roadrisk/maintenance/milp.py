"""A small builder for `scipy.optimize.milp`, whose variables all lie between 0 and 1."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike
from scipy import optimize, sparse

from roadrisk.arrays import Floats, Ints

Terms = Sequence[tuple[Ints, ArrayLike]]  # variables and their coefficients; they broadcast to one row each


class Milp:
    """Minimises. Variables and rows are arrays of their numbers."""

    def __init__(self) -> None:
        self._costs: list[Floats] = []
        self._whole: list[Floats] = []
        self._limits: list[Floats] = []
        self._entries: list[Sequence[np.ndarray]] = []
        self._columns = self._rows = 0

    def variables(self, costs: Floats, whole: bool = False) -> Ints:
        self._costs.append(costs.ravel())
        self._whole.append(np.full(costs.size, float(whole)))
        self._columns += costs.size
        return np.arange(self._columns - costs.size, self._columns).reshape(costs.shape)

    def at_most(self, terms: Terms, limit: ArrayLike) -> Ints:
        return self._between(terms, -np.inf, limit)

    def equal(self, terms: Terms, value: ArrayLike) -> Ints:
        return self._between(terms, value, value)

    def _between(self, terms: Terms, low: ArrayLike, high: ArrayLike) -> Ints:
        shape = np.broadcast_shapes(np.shape(high), *(variables.shape for variables, _ in terms))
        rows = self._rows + np.arange(np.prod(shape, dtype=int)).reshape(shape)
        self._rows += rows.size
        self._limits.append(np.array([np.broadcast_to(limit, shape).ravel() for limit in (low, high)], dtype=float))
        for variables, coefficients in terms:
            self.add(rows, variables, coefficients)
        return rows

    def add(self, rows: Ints, variables: Ints, coefficients: ArrayLike) -> None:
        """Put more terms in rows that exist."""
        self._entries.append([part.ravel() for part in np.broadcast_arrays(rows, variables, coefficients)])

    def solve(self, time_limit: float, gap: float = 1e-6, nodes: int | None = None) -> optimize.OptimizeResult:
        rows, columns, values = (np.concatenate(parts) for parts in zip(*self._entries, strict=True))
        matrix = sparse.csr_array((values.astype(float), (rows, columns)), (self._rows, self._columns))
        return optimize.milp(
            np.concatenate(self._costs),
            integrality=np.concatenate(self._whole),
            bounds=optimize.Bounds(0, 1),
            constraints=optimize.LinearConstraint(matrix, *np.hstack(self._limits)),
            options={"time_limit": time_limit, "mip_rel_gap": gap, "node_limit": nodes},
        )
