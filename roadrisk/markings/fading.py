"""How one coat of paint fades, and what its readings say of its own rate.

On a scale z that is 0 at the threshold, a coat reads z = new − rate · age^power, plus a random walk and noise.
Coats differ in their rate, whose logarithm follows a log-gamma law: from lognormal lifetimes to Weibull ones.
Given the rate a Kalman filter is exact, and its log-likelihood is a quadratic in the rate. Ages are in years.
"""

from dataclasses import dataclass, fields

import numpy as np
from scipy import special

from roadrisk.arrays import Bools, Floats, Ints, changes

MAX_FITTED = 3000  # coats
DEEP = 0.6  # of the threshold. Readings level off below it, so they only say that the coat has got that far
_NODES = np.arange(-3.5, 5.6, 0.5)  # standard deviations around a coat's likeliest log rate
# The fit starts from these values and is drawn back to them, by their spreads, where the readings say little.
_SHARED = np.array(
    [[0, 0.5], [0, 0.5], [0, 0.25], [-3, 0.7], [-3.5, 1], [-2.5, 0.6], [-0.7, 0.7], [0.3, 0.7], [-1.2, 0.7]]
)


@dataclass(frozen=True, eq=False)
class Coats:
    """A row per reading, sorted by coat and age; `line` and `dated` are by coat."""

    coat: Ints
    age: Floats
    margin: Floats  # the reading over the threshold
    line: Ints
    dated: Bools  # else its ages count from its first reading

    def part(self, chosen: Bools) -> "Coats":
        rows = chosen[self.coat]
        coat = (np.cumsum(chosen) - 1)[self.coat[rows]]
        return Coats(coat, self.age[rows], self.margin[rows], self.line[chosen], self.dated[chosen])


@dataclass(frozen=True, eq=False)
class Fading:
    above: float  # Box–Cox powers of the scale, either side of the threshold: 0 is exponential decay, 1 linear
    below: float
    power: float
    noise: float
    walk: float  # in a year
    new_spread: float
    skew: float  # near 0 for lognormal lifetimes, 1 for Weibull ones
    undated_age: float  # of a coat whose laying is not known, at its first reading
    undated_spread: float
    new: Floats  # by line, like the two that follow
    log_rate: Floats
    rate_spread: Floats

    def scale(self, margin: Floats) -> Floats:
        return special.boxcox(margin, np.where(margin > 1, self.above, self.below))


@dataclass(frozen=True, eq=False)
class State:
    """Each coat at its last reading: z has mean level − rate · lever. The evidence on its rate r is a + 2br + cr².

    A deep last reading is evidence apart, of Φ(r · deep_slope − deep_offset).
    """

    age: Floats
    level: Floats
    lever: Floats
    variance: Floats
    a: Floats
    b: Floats
    c: Floats
    deep_slope: Floats
    deep_offset: Floats

    def take(self, coats: Ints) -> "State":
        return State(*(getattr(self, own.name)[coats] for own in fields(self)))


@dataclass(frozen=True, eq=False)
class Rates:
    """Each coat's possible log rates, evenly spaced, and their chances."""

    nodes: Floats
    chances: Floats
    log_likelihood: Floats

    @property
    def mean(self) -> Floats:
        return (self.nodes * self.chances).sum(axis=1)

    @property
    def variance(self) -> Floats:
        return (self.nodes**2 * self.chances).sum(axis=1) - self.mean**2


def fresh(fading: Fading, line: Ints) -> State:
    age, lever, a, b, c, slope = np.zeros((6, len(line)))
    variance = np.full(len(line), fading.new_spread**2)
    return State(age, fading.new[line], lever, variance, a, b, c, slope, np.full(len(line), -np.inf))


def follow(fading: Fading, coats: Coats) -> State:
    """Filter each coat's readings in turn."""
    deep = (coats.margin <= DEEP) & np.roll(changes(coats.coat), -1)
    state, z = fresh(fading, coats.line), fading.scale(np.where(deep, DEEP, coats.margin))
    ages = coats.age + fading.undated_age * ~coats.dated[coats.coat]
    state.variance[~coats.dated] += fading.undated_spread**2
    stretching = (np.where(coats.margin > 1, fading.above, fading.below) - 1) * np.log(coats.margin)
    rows = np.flatnonzero(changes(coats.coat))
    while len(rows):
        own, age = coats.coat[rows], ages[rows]
        lever = state.lever[own] + age**fading.power - state.age[own] ** fading.power
        variance = state.variance[own] + fading.walk**2 * (age - state.age[own])
        total, surprise = variance + fading.noise**2, z[rows] - state.level[own]
        ends = deep[rows]
        state.deep_slope[own[ends]], state.deep_offset[own[ends]] = (
            np.array([lever, -surprise])[:, ends] / total[ends] ** 0.5
        )
        rows, own = rows[~ends], own[~ends]
        age, lever, variance, total, surprise = np.array([age, lever, variance, total, surprise])[:, ~ends]
        state.a[own] += surprise**2 / total + np.log(total) - 2 * stretching[rows]
        state.b[own] += surprise * lever / total
        state.c[own] += lever**2 / total
        kept = fading.noise**2 / total
        state.level[own] += (1 - kept) * surprise
        state.age[own], state.lever[own], state.variance[own] = age, kept * lever, kept * variance
        rows = rows[rows + 1 < len(z)] + 1
        rows = rows[coats.coat[rows] == coats.coat[rows - 1]]
    return state


def weigh_rates(state: State, mean: Floats, spread: Floats, skew: float) -> Rates:
    """From a law of log rates with this mean and spread, and each coat's own evidence."""
    own = np.maximum(-state.b / np.maximum(state.c, 1e-9), np.exp(mean - spread))
    mode = np.log(own).clip(mean - 2 * spread, mean + 6 * spread)
    for _ in range(6):
        rate = np.exp(mode)
        pull = (state.b + state.c * rate) * rate
        sharpness = state.c * rate**2 + np.maximum(pull, 0) + spread**-2
        mode -= np.clip((pull + (mode - mean) / spread**2) / sharpness, -1, 1)
    width, k = sharpness**-0.5, skew**-2
    nodes = mode[:, None] + width[:, None] * _NODES
    unit = np.sqrt(special.polygamma(1, k)) / spread
    gamma = special.digamma(k) - (nodes - mean[:, None]) * unit[:, None]
    rates = np.exp(nodes)
    logs = k * gamma - np.exp(np.minimum(gamma, 50)) - rates * (state.b[:, None] + state.c[:, None] * rates / 2)
    deep = state.deep_slope > 0
    reach = rates[deep] * state.deep_slope[deep, None]
    logs[deep] += special.log_ndtr((reach - state.deep_offset[deep, None]) / np.hypot(1, reach * width[deep, None] / 5))
    top = logs.max(axis=1)
    chances = np.exp(logs - top[:, None])
    total = chances.sum(axis=1)
    evidence = top + np.log(total * unit * width * (_NODES[1] - _NODES[0])) - special.gammaln(k) - state.a / 2
    return Rates(nodes, chances / total[:, None], evidence)


def chance_failed(
    fading: Fading, state: State, rates: Rates, years: Floats | float, shift: Floats | float = 0
) -> Floats:
    """Of reading at or under the threshold so long after the last reading, were all readings `shift` higher."""
    lever = state.lever + (state.age + years) ** fading.power - state.age**fading.power
    loss = np.exp(rates.nodes) * lever[:, None]
    # Each node stands for the rates around it, or the chance would climb in steps.
    blur = loss * (rates.nodes[:, 1:2] - rates.nodes[:, :1]) / 2.5
    variance = (state.variance + fading.walk**2 * years + fading.noise**2)[:, None] + blur**2
    return (rates.chances * special.ndtr((loss - (state.level + shift)[:, None]) / np.sqrt(variance))).sum(axis=1)


def fit_fading(coats: Coats, lines: int) -> Fading:
    """Penalised maximum likelihood, by the BHHH method: the coats' own scores stand in for the curvature."""
    coats = coats.part(np.random.default_rng(0).permutation(len(coats.line)) < MAX_FITTED)
    brightest = np.log(max(np.quantile(coats.margin, 0.95), 1.2))
    start, spreads = np.vstack([_SHARED, np.repeat([[brightest, 0.3], [-1, 1.5], [-0.5, 0.4]], lines, axis=0)]).T
    shared, rows = len(_SHARED), np.arange(len(coats.line))

    def by_coat(point: Floats) -> Floats:
        fading = _unpacked(point, lines)
        law = fading.log_rate[coats.line], fading.rate_spread[coats.line], fading.skew
        return weigh_rates(follow(fading, coats), *law).log_likelihood

    def penalised(point: Floats, values: Floats) -> float:
        return float(values.sum() - (((point - start) / spreads) ** 2).sum() / 2)

    point, values = start, by_coat(start)
    for _ in range(30):
        scores = np.zeros((len(rows), len(point)))
        # A coat has one line, so one step serves the same parameter of them all.
        for first, size in [(n, 1) for n in range(shared)] + [(shared + n * lines, lines) for n in range(3)]:
            moved = point + 1e-5 * np.isin(np.arange(len(point)), range(first, first + size))
            scores[rows, first + coats.line % size] = (by_coat(moved) - values) / 1e-5
        slope = scores.sum(axis=0) - (point - start) / spreads**2
        step = np.linalg.solve(scores.T @ scores + np.diag(spreads**-2), slope)
        step, before = step / max(np.abs(step).max() / 0.7, 1), penalised(point, values)
        for stride in 0.4 ** np.arange(6):
            if penalised(point + stride * step, trial := by_coat(point + stride * step)) > before:
                point, values = point + stride * step, trial
                break
        if penalised(point, values) - before < 0.05 + 1e-4 * len(rows):
            break
    return _unpacked(point, lines)


def _unpacked(point: Floats, lines: int) -> Fading:
    above, below = point[:2].clip(-2, 3)
    power, noise, walk, new_spread, skew, *undated = np.exp(point[2 : len(_SHARED)])
    new, log_rate, log_spread = point[len(_SHARED) :].reshape(3, lines)
    level, spread = special.boxcox(np.exp(new), above), np.exp(log_spread).clip(0.05, 2)
    shape = above, below, power, noise + 0.005, walk, new_spread, np.clip(skew, 0.05, 1.5)
    return Fading(*shape, undated[0], undated[1], level, log_rate, spread)
