"""Driving whose peaks are known exactly, from a generator that shares nothing with the fitted model.

The bend is a clothoid, an arc and a clothoid. Drivers cut it by a skewed amount, weave with a heavy-tailed
amplitude, and some swerve once. Accelerations come from the formula for a curve offset from another.
"""

import numpy as np
import pandas as pd

from roadrisk.curves.bend import measure_bend
from roadrisk.intake.passes import read_centre_line, read_passes
from roadrisk.intake.table import Answers
from tests.helpers import read_table

ALONG = np.linspace(0, 220, 441)
CURVATURE = np.interp(ALONG, [20, 80, 140, 200], [0, 1 / 80, 1 / 80, 0])
HEADING = (np.cumsum(CURVATURE) - CURVATURE / 2) * 0.5
CENTRE = (np.cumsum(np.exp(1j * HEADING)) - np.exp(1j * HEADING) / 2) * 0.5


def drivers(count, rng):
    """Offset, speed and lateral acceleration, by pass and place."""

    def each(values):
        return values[:, None]

    def bump(middle, width):
        return np.exp(-(((ALONG - middle) / width) ** 2))

    offset = each(rng.normal(0, 0.2, count)) + each(rng.gamma(2, 0.15, count)) * bump(110, 50)
    phase = 2 * np.pi * (ALONG / each(rng.uniform(90, 220, count)) + each(rng.random(count)))
    offset += each(0.12 * rng.standard_t(5, count)) * np.sin(phase)
    offset += each((rng.random(count) < 0.15) * rng.normal(0, 0.3, count)) * bump(each(rng.uniform(50, 170, count)), 25)
    speed = each(rng.choice([14, 17.5], count) * rng.lognormal(0, 0.08, count))
    speed = speed * (1 - each(rng.beta(2, 14, count)) * bump(100, 60))
    slope, shrink = np.gradient(offset, 0.5, axis=1), 1 - CURVATURE * offset
    turning = CURVATURE + np.gradient(np.arctan2(slope, shrink), 0.5, axis=1)
    return offset, speed, speed**2 * turning / np.hypot(slope, shrink)


def true_limits(probability):
    """The offset and the acceleration that this share of all drivers exceed."""
    rng = np.random.default_rng(999)
    peaks = [np.abs(drivers(10_000, rng)[::2])[:, :, 12:-12].max(axis=2) for _ in range(5)]
    return np.quantile(np.hstack(peaks), 1 - np.asarray(probability), axis=1)


def passes(count, seed=0, rate=10, noise=0.005):
    rng, parts = np.random.default_rng(seed), []
    for number, (offset, speed, acceleration) in enumerate(zip(*drivers(count, rng), strict=True)):
        path = CENTRE + 1j * np.exp(1j * HEADING) * offset
        clock = np.append(0, np.cumsum(np.abs(np.diff(path)) / speed[1:]))
        time = np.arange(0, clock[-1], 1 / rate)
        points = np.interp(time, clock, path) + noise * rng.standard_normal((len(time), 2)) @ [1, 1j]
        logged = [np.interp(time, clock, values) for values in (speed, acceleration)]
        parts.append(np.column_stack([np.full(len(time), number), time, points.real, points.imag, *logged]))
    rows = pd.DataFrame(np.vstack(parts), columns=["pass_id", "time", "x", "y", "true_v", "true_a"])
    return rows.astype({"pass_id": int}).round(6)


def centre_line():
    return pd.DataFrame({"x": CENTRE.real, "y": CENTRE.imag})[::10]


def as_passes(rows):
    return read_passes(read_table("bend.csv", rows.to_csv(index=False).encode()), Answers())


def bend_of(rows, centre=None):
    lines = (
        []
        if centre is None
        else [read_centre_line(read_table("c.csv", centre.to_csv(index=False).encode()), Answers())]
    )
    return measure_bend("bend", [as_passes(rows)], lines)
