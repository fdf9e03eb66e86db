"""A series-parallel structure: which components halt the system when they stop."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from roadrisk.arrays import Floats


@dataclass(frozen=True)
class Block:
    """Its parts are smaller blocks, or components by their number."""

    in_series: bool
    parts: tuple["Block | int", ...]

    def reliability(self, own: Floats) -> Floats:
        """From each component's, along the first axis. With ones and zeros, it says whether the block works."""
        parts = [part.reliability(own) if isinstance(part, Block) else own[part] for part in self.parts]
        stacked = np.reshape(parts, (len(parts), *own.shape[1:]))
        return stacked.prod(axis=0) if self.in_series else 1 - (1 - stacked).prod(axis=0)


def build_structure(paths: Sequence[tuple[str, ...] | None]) -> Block:
    """Levels alternate: the system is in series, a path's first name is a parallel block, its second a branch.

    A component with no path at all plays no part in whether the system works.
    """
    return _block([(number, path) for number, path in enumerate(paths) if path is not None], 0)


def _block(members: list[tuple[int, tuple[str, ...]]], depth: int) -> Block:
    inner: dict[str, list[tuple[int, tuple[str, ...]]]] = {}
    for number, path in members:
        if len(path) > depth:
            inner.setdefault(path[depth], []).append((number, path))
    direct = [number for number, path in members if len(path) == depth]
    return Block(depth % 2 == 0, (*direct, *(_block(part, depth + 1) for part in inner.values())))
