"""Ward's hierarchical clustering, with weights so that it can merge summaries of a large network."""

from dataclasses import dataclass

import numpy as np

from roadrisk.arrays import Floats, Ints

MAX_PLAIN = 3000
SUMMARIES = 600
MAX_PROPOSED = 12


@dataclass(frozen=True, eq=False)
class Tree:
    """Merge i joins two nodes into node len(leaves) + i, as in SciPy, and adds `losses[i]` of inertia."""

    leaf: Ints  # of each point
    merges: Ints
    losses: Floats
    inertia: float

    @property
    def leaves(self) -> int:
        return len(self.merges) + 1

    def semi_partial_r2(self) -> Floats:
        """Item i is the share of all variation that going from i + 1 to i + 2 clusters explains."""
        return self.losses[::-1] / self.inertia if self.inertia else self.losses

    def proposed(self) -> int:
        """The count after which the semi-partial R² falls most steeply, among gains of 1% or more."""
        gains = self.semi_partial_r2()[: min(MAX_PROPOSED, max(len(self.leaf) // 3, 2))]
        gains = np.append(gains, 0) if len(gains) == len(self.merges) else gains
        falls = np.where(gains[:-1] >= 0.01, gains[:-1] / np.maximum(gains[1:], 1e-12), 0)
        return int(falls.argmax()) + 2 if falls.any() else 1

    def cut(self, count: int) -> Ints:
        """The node that each point belongs to when `count` clusters are left."""
        top = np.arange(2 * self.leaves - 1)
        for step in reversed(range(self.leaves - count)):
            top[self.merges[step]] = top[self.leaves + step]
        return top[self.leaf]


def grow_tree(points: Floats) -> Tree:
    leaf = _summarise(points) if len(points) > MAX_PLAIN else np.unique(points.round(9), axis=0, return_inverse=True)[1]
    merges, losses = weighted_ward(_centres(points, leaf), np.bincount(leaf).astype(float))
    return Tree(leaf, merges, losses, float(((points - points.mean(axis=0)) ** 2).sum()))


def _summarise(points: Floats) -> Ints:
    """Gather points around k-means++ seeds. Importing scikit-learn for this would take longer than doing it."""
    rng = np.random.default_rng(0)
    sample = points[rng.permutation(len(points))[:12_000]]
    seeds, columns, apart = [0], sample.T.copy(), np.full(len(sample), np.inf)
    while len(seeds) < SUMMARIES:
        offsets = columns - columns[:, seeds[-1], None]
        apart = np.minimum(apart, np.einsum("ij,ij->j", offsets, offsets))
        if not apart.any():
            break
        seeds.append(int(np.searchsorted(np.cumsum(apart), rng.random() * apart.sum() * (1 - 1e-9), side="right")))
    centres = _centres(sample, _nearest(sample, sample[seeds]))
    return _nearest(points, centres)


def _nearest(points: Floats, centres: Floats) -> Ints:
    half = (centres**2).sum(axis=1) / 2
    nearest = [(part @ centres.T - half).argmax(axis=1) for part in np.array_split(points, len(points) // 500 + 1)]
    return np.unique(np.concatenate(nearest), return_inverse=True)[1]


def _centres(points: Floats, group: Ints) -> Floats:
    return np.column_stack([np.bincount(group, column) for column in points.T]) / np.bincount(group)[:, None]


def weighted_ward(centres: Floats, weights: Floats) -> tuple[Ints, Floats]:
    """The nearest-neighbour chain algorithm, in linear memory. SciPy's `linkage` takes no weights."""
    size = len(centres)
    centres, weights = centres.T.copy(), weights.copy()
    gone, node, height = np.zeros(size), np.arange(size), np.zeros(size)
    merges, losses = np.zeros((size - 1, 2), np.int64), np.zeros(size - 1)
    chain: list[int] = []
    for step in range(size - 1):
        chain = chain or [int(gone.argmin())]
        while True:
            here = chain[-1]
            apart = centres - centres[:, here, None]
            loss = np.einsum("ij,ij->j", apart, apart) * (weights * weights[here] / (weights + weights[here])) + gone
            loss[here] = np.inf
            nearest = int(loss.argmin())
            if len(chain) > 1 and loss[chain[-2]] <= loss[nearest] * (1 + 1e-12):
                break
            chain.append(nearest)
        here, other = chain.pop(), chain.pop()
        # Rounding must not sort a merge before the merges that it rests on.
        height[other] = losses[step] = max(loss[other], height[here], height[other])
        merges[step] = node[here], node[other]
        share = weights[here] / (weights[here] + weights[other])
        centres[:, other] += share * (centres[:, here] - centres[:, other])
        weights[other] += weights[here]
        node[other], gone[here] = size + step, np.inf
    order = np.argsort(losses, kind="stable")
    renumbered = np.append(np.arange(size), size + np.argsort(order))
    return renumbered[merges[order]], losses[order]
