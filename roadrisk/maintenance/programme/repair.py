"""Making a choice fit its limits, and spending what is left, one small change at a time."""

import numpy as np

from roadrisk.arrays import Floats, Ints
from roadrisk.maintenance.programme.problem import Problem

CANDIDATES = 600  # of the changes that cost least at the prices; they are listed again when they run out


def repair(problem: Problem, choice: Ints, prices: Floats) -> Ints:
    """Each step paints one line of one block in a year more or less, or moves it to another year."""
    choice, limits = choice.copy(), np.array([[problem.budget], [problem.capacity]])
    masks = np.flatnonzero(np.isin(problem.bits.sum(axis=1), (1, 2)))
    everything = [
        own.ravel() for own in np.broadcast_arrays(*np.array(np.nonzero(problem.paintable))[:, :, None], masks)
    ]
    weights = np.array([[1], [problem.rate.mean() + 1]])
    used, moves, fresh = problem.usage(choice), everything, True
    while len(moves[0]):
        loss, usage = _effects(problem, choice, *moves)
        excess = (np.maximum(used - limits - 1e-9, 0) * weights).sum()
        after = (np.maximum(used + usage - limits - 1e-9, 0) * weights).sum(axis=(1, 2))
        regret = loss + (usage * prices).sum(axis=(1, 2))
        # Over the limits, the least regret for what is freed; within them, the least for what is gained.
        progress = excess - after if excess else np.where(after == 0, -loss, 0)
        merit = np.where(progress > 1e-9, regret / np.maximum(progress, 1e-9), np.inf)
        if np.isfinite(merit.min()):
            block, line, mask = (own[merit.argmin()] for own in moves)
            choice[block, line] ^= mask
            used += usage[merit.argmin()]
            moves, fresh = [own[np.argsort(merit)[:CANDIDATES]] for own in moves] if fresh else moves, False
        elif fresh:
            break
        else:
            moves, fresh = everything, True
    return choice


def _effects(problem: Problem, choice: Ints, block: Ints, line: Ints, mask: Ints) -> tuple[Floats, Floats]:
    """Of each change: on the loss, and on the usage."""
    bits, old, visits = problem.bits, choice[block, line], np.bitwise_or.reduce(choice, axis=1)
    others = np.bitwise_or.reduce(choice[block] * (np.arange(choice.shape[1]) != line[:, None]), axis=1)
    touching = bits[np.roll(visits, 1) * problem.joined] + bits[np.roll(visits * problem.joined, -1)]
    starts = (bits[others | old ^ mask] - bits[visits[block]]) * (1 - touching[block])
    km = problem.km[block, line, None] * (bits[old ^ mask] - bits[old])
    usage = np.stack([km * problem.rate[line, None] + problem.setup * problem.sites[block, None] * starts, km], axis=1)
    return problem.loss[block, line, old ^ mask] - problem.loss[block, line, old], usage
