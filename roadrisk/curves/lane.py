"""The lane that passes are measured against: its line, and where the bend begins and ends."""

from dataclasses import dataclass

import numpy as np

from roadrisk.arrays import Floats
from roadrisk.curves.geometry import Frame, Line, Points, distances
from roadrisk.curves.motion import Motion, Smoother
from roadrisk.errors import InputError
from roadrisk.intake.passes import CentreLine
from roadrisk.language import _

OFF_ROAD = 12.0  # metres from the lane
MIN_COVER = 0.75
EDGE = 0.25  # seconds at each end, where the smoothing has data on one side only


@dataclass(frozen=True, eq=False)
class Lane:
    """Offset, acceleration and heading are positive towards the inside of the bend."""

    frame: Frame
    line: Line
    stations: Floats
    turn: int  # 1 to the left, −1 to the right
    surveyed: bool  # from a centre line, and not the median path

    @property
    def distance(self) -> Floats:
        return self.stations - self.stations[0]

    def points(self, offset: Floats | float = 0) -> Points:
        return self.line.at(self.stations, self.turn * offset)


def find_lane(frame: Frame, motions: list[Motion], centre_lines: list[CentreLine]) -> Lane:
    sample = motions[:: len(motions) // 400 + 1]
    typical = _typical(sample)
    given = (_along_passes(frame.place(*line.points.T), typical) for line in centre_lines)
    line = surveyed = next((line for line in given if line), None)
    line = line or _median_path(Line(typical.points), sample)

    spans = []
    for motion in sample:
        along, offset = line.follow(motion.points)
        beside = np.abs(offset[(along > -5) & (along < line.length + 5)])
        if along[-1] > along[0] and len(beside) and np.median(beside) <= OFF_ROAD:
            spans.append(np.interp([motion.time[0] + EDGE, motion.time[-1] - EDGE], motion.time, along))
    whole = _whole(line, np.clip(spans or [[0, line.length]], 0, line.length))
    start, end = np.quantile(whole[:, 0], 0.9), np.quantile(whole[:, 1], 0.1)
    if end - start < 5:
        raise InputError(_("The passes have too little road in common. Cut them to one bend, each from entry to exit."))
    stations = np.linspace(start, end, int(np.clip(round((end - start) / 3), 100, 200)))
    turn = 1 if (line.curvature(stations) ** 3).sum() >= 0 else -1
    return Lane(frame, line, stations, turn, surveyed is not None)


def _typical(motions: list[Motion]) -> Motion:
    """The most central of the longer passes on the usual road: the short ones may stop before the bend."""
    ends = np.array([motion.points[[0, -1]] for motion in motions])
    remoteness = np.abs(ends[:, None] - ends).sum(axis=(1, 2)).round(4)
    lengths = np.array([distances(motion.points)[-1] for motion in motions])
    nearby = np.abs(ends[:, 0] - ends[remoteness.argmin(), 0]) < np.maximum(lengths, lengths[remoteness.argmin()])
    long = nearby & (lengths >= 0.9 * np.quantile(lengths[nearby], 0.85))
    return motions[np.where(long, remoteness, np.inf).argmin()]


def _whole(line: Line, extents: Floats) -> Floats:
    """Of the passes' starts and ends, those that go through the sharpest part and are no mere fragments."""
    marks = np.linspace(0, line.length, 200)
    covers = (extents[:, :1] <= marks) & (marks <= extents[:, 1:])
    sharpness = np.abs(line.heading(marks + 10) - line.heading(marks - 10)) * np.sqrt(covers.mean(axis=0))
    sharp = sharpness >= 0.8 * sharpness.max()
    through = covers[:, sharp].sum(axis=1)
    extents = extents[through >= 0.9 * np.quantile(through, 0.9)]
    return extents[np.ptp(extents, axis=1) >= MIN_COVER * np.median(np.ptp(extents, axis=1))]


def _with_straights(points: Points) -> Points:
    """A map gives a straight by its two ends, between which a spline would bulge."""
    along = distances(points)
    steps = np.diff(along)
    fine = max(np.quantile(steps[steps > 0], 0.25), along[-1] / 20_000)
    long = np.flatnonzero(steps > 4 * fine)
    added = [np.linspace(along[n], along[n + 1], int(steps[n] / fine) + 1) for n in long]
    return np.asarray(np.interp(np.unique(np.concatenate([along, *added])), along, points), complex)


def _along_passes(points: Points, typical: Motion) -> Line | None:
    """A centre line in the direction of travel; None if it is some other bend's."""
    points = _with_straights(points)
    line = Line(points)
    along, offset = line.follow(typical.points)
    inside = (along >= 0) & (along <= line.length)
    if np.ptp(along[inside].tolist() or [0]) < 0.5 * min(line.length, distances(typical.points)[-1]):
        return None
    if np.median(np.abs(offset[inside])) > OFF_ROAD / 2:
        return None
    return line if along[-1] > along[0] else Line(points[::-1])


def _median_path(line: Line, motions: list[Motion]) -> Line:
    for _round in range(2):
        marks, offsets = np.linspace(0, line.length, int(np.clip(line.length / 2, 20, 2000))), []
        for motion in motions:
            along, offset = line.follow(motion.points)
            if along[-1] > along[0]:
                offsets.append(np.interp(marks, np.maximum.accumulate(along), offset, np.nan, np.nan))
        near = np.ma.masked_invalid(np.where(np.abs(offsets) < OFF_ROAD, offsets, np.nan))
        # A median jumps from pass to pass; smoothing over some 10 m keeps that out of the lane's heading.
        median = line.at(marks, np.ma.median(near, axis=0).filled(0))
        line = Line(Smoother(marks / 15).fit(median, 3)(marks / 15))
    return line
