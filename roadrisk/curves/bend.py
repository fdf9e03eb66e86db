"""Passes on a common grid of distance along the lane."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from roadrisk.arrays import Bools, Floats
from roadrisk.curves.geometry import Frame, Line, Points, distances
from roadrisk.curves.motion import Motion, Recording, Smoother, measured, smooth
from roadrisk.curves.recordings import Refusal, recordings_of
from roadrisk.curves.settings import ACCELERATION, SPEED
from roadrisk.errors import InputError
from roadrisk.intake.passes import CentreLine, Passes

OFF_ROAD = 12.0  # metres from the lane, over most of a pass
MIN_COVER = 0.75
MAX_GAP = 2.5  # seconds without a position; the spline bridges shorter ones
EDGE = 0.25  # seconds at each end, where the smoothing has data on one side only
OTHER_ROAD = "It is on another road: it does not follow this bend."
OTHER_WAY = "It runs in the other direction."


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


@dataclass(frozen=True, eq=False)
class Trace:
    values: Floats  # by quantity and station
    covered: Bools  # the stations that the pass was recorded at
    noise: float
    logged: bool  # the acceleration was measured, not derived


@dataclass(frozen=True, eq=False)
class Bend:
    name: str
    lane: Lane
    recordings: tuple[Recording, ...]
    values: Floats  # by pass, quantity and station
    refusals: tuple[Refusal, ...]
    notes: tuple[str, ...]  # on how the files were read
    doubts: tuple[str, ...]
    simulated: bool

    @property
    def peaks(self) -> Floats:
        """By pass and criterion."""
        return np.abs(self.values[:, :SPEED]).max(axis=2)


def bend_names(files: Sequence[Passes]) -> list[str]:
    return list(dict.fromkeys(name for file in files for name in file.rows["bend"].unique()))


def measure_bend(name: str, files: Sequence[Passes], centre_lines: Sequence[CentreLine] = ()) -> Bend:
    """The first centre line that the passes follow is used; with none, their median path."""
    files = [file for file in files if (file.rows["bend"] == name).any()]
    if len({file.in_degrees for file in files}) > 1:
        raise InputError(f'Bend "{name}" has passes in metres and passes in degrees. Use one kind of position.')
    own = files[0].rows[files[0].rows["bend"] == name]
    frame = Frame(complex(own["east"].median(), own["north"].median()), files[0].in_degrees)
    recordings, refusals, notes = list[Recording](), list[Refusal](), list[str]()
    for file in files:
        found, refused, said = recordings_of(file, name, frame)
        prefix = f"{file.account.name}: " if len(files) > 1 and "pass_id" in file.account.columns else ""
        recordings += [replace(recording, name=prefix + recording.name) for recording in found]
        refusals, notes = refusals + refused, notes + said
    motions = [smooth(recording) for recording in recordings]
    lane = _lane(frame, motions, [line for line in centre_lines if line.in_degrees == frame.in_degrees])

    kept, traces = [], []
    for recording, motion in zip(recordings, motions, strict=True):
        traced = trace(lane, recording, motion)
        if isinstance(traced, Trace) and traced.covered.mean() < MIN_COVER:
            offset, acceleration = np.abs(traced.values[:2, traced.covered]).max(axis=1, initial=0)
            traced = (
                f"It is too short: it covers {traced.covered.mean():.0%} of the bend. "
                f"There it reached {offset:.1f} m and {acceleration:.1f} m/s²."
            )
        if isinstance(traced, str):
            refusals.append(Refusal(recording.name, traced))
        else:
            kept.append(recording)
            traces.append(traced)
    if not kept:
        raise InputError(f'Bend "{name}": no pass can be used. Pass "{refusals[0].name}": {refusals[0].reason}')
    values, simulated = np.array([own.values for own in traces]), any(file.account.simulated for file in files)
    return Bend(name, lane, tuple(kept), values, tuple(refusals), tuple(notes), _doubts(lane, kept, traces), simulated)


def trace(lane: Lane, recording: Recording, motion: Motion) -> Trace | str:
    """A pass at the lane's stations, or the reason why it is not one of this bend."""
    stations, (along, offset) = lane.stations, lane.line.follow(motion.points)
    inside = (along >= stations[0]) & (along <= stations[-1])
    if not inside.any() or np.median(np.abs(offset[inside])) > OFF_ROAD:
        return OTHER_ROAD
    if along[inside][-1] < along[inside][0]:
        return OTHER_WAY
    own_speed = np.maximum(np.abs(motion.velocity), 1e-6)
    speed, logged = (measured(recording, values, motion.time) for values in (recording.speed, recording.acceleration))
    speed = own_speed if speed is None else speed
    if logged is None:
        acceleration = motion.acceleration * (speed / own_speed) ** 2
    else:
        signs = recording.acceleration[np.isfinite(recording.acceleration)]
        acceleration = np.copysign(logged, motion.acceleration) if signs.min() * signs.max() >= 0 else logged
    heading = np.degrees(np.angle(motion.velocity * np.exp(-1j * lane.line.heading(along))))
    quantities = np.array([lane.turn * offset, lane.turn * acceleration, lane.turn * heading, speed])

    # A standing vehicle has no heading, and its positions wander back and forth.
    moving = (along >= np.maximum.accumulate(along)) & (own_speed > 1)
    moving[np.flatnonzero(inside)[0]] = True
    values = np.array([np.interp(stations, along[moving], row[moving]) for row in quantities])
    time = np.interp(stations, along[moving], motion.time[moving])
    gap = np.diff(recording.time)[np.searchsorted(recording.time, time).clip(1, len(recording.time) - 1) - 1]
    covered = (
        (stations >= along[moving][0])
        & (stations <= along[moving][-1])
        & (gap <= max(MAX_GAP, 2.5 * recording.interval))
    )
    # Where it was not recorded, a pass is taken to keep its speed and offset, and to follow the lane.
    values[ACCELERATION, ~covered] = (lane.turn * lane.line.curvature(stations) * values[SPEED] ** 2)[~covered]
    return Trace(values, covered, 0.0 if logged is not None else motion.noise, logged is not None)


def _lane(frame: Frame, motions: list[Motion], centre_lines: list[CentreLine]) -> Lane:
    sample = motions[:: len(motions) // 400 + 1]
    ends = np.array([motion.points[[0, -1]] for motion in sample])
    typical = sample[np.abs(ends[:, None] - ends).sum(axis=(1, 2)).round(4).argmin()]
    given = (_along_passes(frame.place(*line.points.T), typical) for line in centre_lines)
    line = surveyed = next((line for line in given if line), None)
    line = line or _median_path(Line(typical.points), sample)

    spans = []
    for motion in sample:
        along, offset = line.follow(motion.points)
        beside = np.abs(offset[(along > -5) & (along < line.length + 5)])
        if along[-1] > along[0] and len(beside) and np.median(beside) <= OFF_ROAD:
            spans.append(np.interp([motion.time[0] + EDGE, motion.time[-1] - EDGE], motion.time, along))
    # What nine passes in ten cover; but a few fragments must not cut the bend short for all.
    extents = np.clip(spans or [[0, line.length]], 0, line.length)
    whole = extents[np.ptp(extents, axis=1) >= MIN_COVER * np.median(np.ptp(extents, axis=1))]
    start, end = np.quantile(whole[:, 0], 0.9), np.quantile(whole[:, 1], 0.1)
    if end - start < 5:
        raise InputError("The passes have too little road in common. Cut them to one bend, each from entry to exit.")
    stations = np.linspace(start, end, int(np.clip(round((end - start) / 3), 100, 200)))
    turn = 1 if (line.curvature(stations) ** 3).sum() >= 0 else -1
    return Lane(frame, line, stations, turn, surveyed is not None)


def _along_passes(points: Points, typical: Motion) -> Line | None:
    """A centre line in the direction of travel; None if it is some other bend's."""
    line = Line(points)
    along, offset = line.follow(typical.points)
    inside = (along >= 0) & (along <= line.length)
    if np.ptp(along[inside].tolist() or [0]) < 0.5 * min(line.length, distances(typical.points)[-1]):
        return None
    if np.median(np.abs(offset[inside])) > OFF_ROAD / 2:
        return None
    return line if along[-1] > along[0] else Line(points[::-1])


def _median_path(line: Line, motions: list[Motion]) -> Line:
    for _ in range(2):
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


def _doubts(lane: Lane, recordings: list[Recording], traces: list[Trace]) -> tuple[str, ...]:
    doubts, count = [], len(recordings)
    intervals = np.array([recording.interval for recording in recordings])
    metres = intervals * [own.values[SPEED].mean() for own in traces]
    coarse = {
        "lateral acceleration": intervals > np.where([own.logged for own in traces], 0.55, 0.35),
        "heading": metres > 8,
        "offset": metres > 12,
    }
    if named := [name for name, passes in coarse.items() if passes.any()]:
        passes = np.any(list(coarse.values()), axis=0)
        doubts.append(
            f"On {passes.sum()} of {count} passes the sampling ({1 / np.median(intervals[passes]):.2g} Hz) is too "
            f"coarse for the {' and the '.join(named)}: brief peaks are missed, so the risk is understated. "
            "Record at 5 Hz or more."
        )
    if noisy := sum(own.noise > 0.3 for own in traces):
        doubts.append(f"On {noisy} of {count} passes the positions are noisy enough to inflate the peak acceleration.")
    if filled := sum(own.covered.mean() < 0.9 for own in traces):
        doubts.append(
            f"{filled} of {count} passes miss over a tenth of the bend, where they are taken to follow the lane."
        )
    if not lane.surveyed:
        doubts.append("With no centre line, offsets are from the median path, which may itself cut the corner.")
    return tuple(doubts)
