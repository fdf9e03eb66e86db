"""One pass's smooth motion, from positions at uneven times."""

from dataclasses import dataclass, replace

import numpy as np
from scipy import interpolate, linalg

from roadrisk.arrays import Bools, Floats, changes, group_means
from roadrisk.curves.geometry import Points

CUTOFF = 5.5  # rad/s: the same as a quadratic fitted over 1.1 s
MIN_CUTOFF = 1.2
QUIET = 0.12  # m/s² of noise left in the acceleration, which noisy positions are smoothed further to reach
MIN_SAMPLES = 4
MAX_SECONDS = 3600
_DEGREE = 4


@dataclass(frozen=True, eq=False)
class Recording:
    """Times rise strictly. Speed and acceleration are NaN where they were not measured."""

    name: str
    time: Floats
    points: Points
    speed: Floats
    acceleration: Floats

    def part(self, kept: Bools) -> "Recording":
        return Recording(self.name, self.time[kept], self.points[kept], self.speed[kept], self.acceleration[kept])

    @property
    def interval(self) -> float:
        return float(np.median(np.diff(self.time)))


@dataclass(frozen=True, eq=False)
class Motion:
    """On an even grid of times, from the positions alone. Acceleration is positive to the left."""

    time: Floats
    points: Points
    velocity: Points
    acceleration: Floats
    noise: float  # left in the acceleration
    wander: float  # metres of noise left in the offset
    cutoff: float


def tidy(recording: Recording) -> Recording:
    """Sort by time, and merge samples logged twice. Those that only share a coarse clock's tick are spread out."""
    order = np.argsort(recording.time, kind="stable")
    time, points = recording.time[order] - recording.time.min(), recording.points[order]
    new = changes(time)
    if new.sum() > 2 and (~new).mean() > 0.2:
        steps = np.abs(np.diff(points))
        if np.median(steps[~new[1:]]) > 0.5 * np.median(steps[new[1:]]):
            # The first tick is seldom whole, so the clock is read from the second on.
            ticks = np.flatnonzero(new)[1:]
            time = interpolate.make_interp_spline(ticks, time[ticks], k=1)(np.arange(len(time)))
            if np.ptp(np.diff(ticks)) <= 1:  # a steady rate that is no whole number a tick
                time = np.polyval(np.polyfit(ticks, time[ticks], 1), np.arange(len(time)))
            new = changes(time)
    group, size = np.cumsum(new) - 1, int(new.sum())
    east, north, speed, acceleration = (
        group_means(group, values, size)
        for values in (points.real, points.imag, recording.speed[order], recording.acceleration[order])
    )
    return replace(
        recording, time=time[new] - time[0], points=east + 1j * north, speed=speed, acceleration=acceleration
    )


class Smoother:
    """A spline whose third derivative is penalised: a low-pass filter for uneven times, true on a steady turn."""

    def __init__(self, time: Floats) -> None:
        spans = max(int(np.ceil(np.round((time[-1] - time[0]) / 0.2, 6))), 2)
        self._width = (time[-1] - time[0]) / spans
        self._knots = time[0] + self._width * np.arange(-_DEGREE, spans + _DEGREE + 1)
        self._design = interpolate.BSpline.design_matrix(time, self._knots, _DEGREE, extrapolate=True)
        self.rate = len(time) / (time[-1] - time[0])
        gram, size = self._design.T @ self._design, spans + _DEGREE
        self._gram = np.array([np.pad(gram.diagonal(k), (k, 0)) for k in range(_DEGREE, -1, -1)])
        self._rough, third = np.zeros((_DEGREE + 1, size)), np.array([1.0, -3, 3, -1])
        for k in range(4):
            self._rough[_DEGREE - k, k:] = np.convolve(np.ones(size - 3), third[k:] * third[: 4 - k])

    def fit(self, values: Floats | Points, cutoff: float) -> interpolate.BSpline:
        weight = self.rate / (self._width**5 * cutoff**6)
        solved = linalg.solveh_banded(self._gram + weight * self._rough, self._design.T @ values, check_finite=False)
        return interpolate.BSpline(self._knots, solved, _DEGREE)


def smooth(recording: Recording) -> Motion:
    time, points = recording.time, recording.points - recording.points[0]
    smoother = Smoother(time)
    cutoff = min(CUTOFF, 0.9 * np.pi / recording.interval)
    path = smoother.fit(points, cutoff)
    # Only the scatter across the path matters here; along it, a jittery clock looks like noise too.
    across = ((points - path(time)) * np.exp(-1j * np.angle(path(time, 1)))).imag
    scatter = np.mean(across**2) / max(1 - cutoff / (3 * smoother.rate), 0.3)

    def noise(frequency: float) -> float:
        return float(np.sqrt(scatter / smoother.rate * frequency**5 * 0.056))

    if noise(cutoff) > QUIET:
        cutoff = min(cutoff, max(cutoff * (QUIET / noise(cutoff)) ** 0.4, MIN_CUTOFF))
        path = smoother.fit(points, cutoff)
    grid = np.linspace(time[0], time[-1], max(round((time[-1] - time[0]) * 20), 20))
    velocity = path(grid, 1)
    lateral = (path(grid, 2) * np.exp(-1j * np.angle(velocity))).imag
    wander = float(np.sqrt(scatter / smoother.rate * cutoff * 0.28))
    return Motion(grid, path(grid) + recording.points[0], velocity, lateral, noise(cutoff), wander, cutoff)


def measured(recording: Recording, values: Floats, grid: Floats) -> Floats | None:
    """A logged channel, smoothed like the positions; None if it is missing for much of the pass."""
    known = np.isfinite(values)
    time = recording.time[known]
    if len(time) < MIN_SAMPLES or np.diff([recording.time[0], *time, recording.time[-1]]).max() > max(
        1.5, 3 * recording.interval
    ):
        return None
    return Smoother(time).fit(values[known], min(CUTOFF, 0.9 * np.pi / np.median(np.diff(time))))(
        grid.clip(time[0], time[-1])
    )
