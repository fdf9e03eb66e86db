"""Passes on a common grid of distance along the lane."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from roadrisk.arrays import Bools, Floats
from roadrisk.curves.geometry import Frame
from roadrisk.curves.lane import MIN_COVER, OFF_ROAD, Lane, find_lane
from roadrisk.curves.motion import Motion, Recording, measured, smooth
from roadrisk.curves.recordings import Refusal, recordings_of
from roadrisk.curves.settings import ACCELERATION, SPEED
from roadrisk.errors import InputError
from roadrisk.intake.passes import CentreLine, Passes
from roadrisk.language import N_, _

IN_LANE = 4.0  # metres from it, for a pass that follows the lane before it runs off
MAX_GAP = 2.5  # seconds without a position; the spline bridges shorter ones
OTHER_ROAD = N_("It is on another road: it does not follow this bend.")
OTHER_WAY = N_("It runs in the other direction.")


@dataclass(frozen=True, eq=False)
class Trace:
    values: Floats  # by quantity and station
    covered: Bools  # the stations that the pass was recorded at
    ran_off: bool  # it left the road, and is followed no further
    noise: float
    wander: float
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
        raise InputError(
            _('Bend "{name}" has passes in metres and passes in degrees. Use one kind of position.', name=name)
        )
    own = files[0].rows[files[0].rows["bend"] == name]
    frame = Frame(complex(own["east"].median(), own["north"].median()), files[0].in_degrees)
    recordings, refusals, notes = list[Recording](), list[Refusal](), list[str]()
    for file in files:
        found, refused, said = recordings_of(file, name, frame)
        prefix = _("{name}: ", name=file.account.name) if len(files) > 1 and "pass_id" in file.account.columns else ""
        recordings += [replace(recording, name=prefix + recording.name) for recording in found]
        refusals, notes = refusals + refused, notes + said
    motions = [smooth(recording) for recording in recordings]
    lane = find_lane(frame, motions, [line for line in centre_lines if line.in_degrees == frame.in_degrees])

    kept, traces = [], []
    for recording, motion in zip(recordings, motions, strict=True):
        traced = trace(lane, recording, motion)
        if isinstance(traced, Trace) and traced.covered.mean() < MIN_COVER and not traced.ran_off:
            offset, acceleration = np.abs(traced.values[:2, traced.covered]).max(axis=1, initial=0)
            traced = _(
                "It is too short: it covers {share:.0%} of the bend. There it reached {offset:.1f} m and "
                "{acceleration:.1f} m/s².",
                share=traced.covered.mean(),
                offset=offset,
                acceleration=acceleration,
            )
        if isinstance(traced, str):
            refusals.append(Refusal(recording.name, traced))
        else:
            kept.append(recording)
            traces.append(traced)
    if not kept:
        raise InputError(
            _(
                'Bend "{name}": no pass can be used. Pass "{first}": {reason}',
                name=name,
                first=refusals[0].name,
                reason=refusals[0].reason,
            )
        )
    values, simulated = np.array([own.values for own in traces]), any(file.account.simulated for file in files)
    return Bend(name, lane, tuple(kept), values, tuple(refusals), tuple(notes), _doubts(lane, kept, traces), simulated)


def trace(lane: Lane, recording: Recording, motion: Motion) -> Trace | str:
    """A pass at the lane's stations, or the reason why it is not one of this bend."""
    stations, (along, offset) = lane.stations, lane.line.follow(motion.points)
    inside = (along >= stations[0]) & (along <= stations[-1])
    gone = _run_off(lane, along, offset)
    inside &= ~gone
    if not inside.any() or np.median(np.abs(offset[inside])) > OFF_ROAD:
        return _(OTHER_ROAD)
    if along[inside][-1] < along[inside][0]:
        return _(OTHER_WAY)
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
    moving = (along >= np.maximum.accumulate(along)) & (own_speed > 1) & ~gone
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
    noise = 0.0 if logged is not None else motion.noise
    return Trace(values, covered, bool(gone.any()), noise, motion.wander, logged is not None)


def _run_off(lane: Lane, along: Floats, offset: Floats) -> Bools:
    """The samples from when a pass that was following the lane is off the road, within the bend."""
    inside = (along >= lane.stations[0]) & (along <= lane.stations[-1])
    advance = np.diff(along, prepend=along[0]) * (inside & (np.abs(offset) < IN_LANE))
    followed = np.cumsum(advance) > max(0.15 * lane.distance[-1], 4 * IN_LANE)
    return np.maximum.accumulate(followed & inside & (np.abs(offset) > OFF_ROAD))


def _doubts(lane: Lane, recordings: list[Recording], traces: list[Trace]) -> tuple[str, ...]:
    doubts, count = [], len(recordings)
    intervals = np.array([recording.interval for recording in recordings])
    metres = intervals * [own.values[SPEED].mean() for own in traces]
    coarse = {
        _("the lateral acceleration"): intervals > np.where([own.logged for own in traces], 0.55, 0.35),
        _("the heading"): metres > 8,
        _("the offset"): metres > 12,
    }
    if named := [name for name, passes in coarse.items() if passes.any()]:
        missed = reduce(lambda first, last: _("{first} and {last}", first=first, last=last), named)
        passes = np.any(list(coarse.values()), axis=0)
        doubts.append(
            _(
                "On {some} of {count} passes the sampling ({rate:.2g} Hz) is too coarse for {missed}: brief peaks "
                "are missed. Record at 5 Hz or more.",
                some=passes.sum(),
                count=count,
                rate=1 / np.median(intervals[passes]),
                missed=missed,
            )
        )
    if noisy := sum(own.wander > 0.15 for own in traces):
        doubts.append(
            _(
                "On {some} of {count} passes the positions are noisy enough to inflate the peak offset, so the "
                "risk of leaving the lane is overstated. Use a more precise receiver.",
                some=noisy,
                count=count,
            )
        )
    if noisy := sum(own.noise > 0.2 for own in traces):
        doubts.append(
            _(
                "On {some} of {count} passes the positions are noisy enough to inflate the peak acceleration.",
                some=noisy,
                count=count,
            )
        )
    if ran_off := sum(own.ran_off for own in traces):
        doubts.append(
            _(
                "{some} of {count} passes leave the road, and count as failures. Remove any that turned off.",
                some=ran_off,
                count=count,
            )
        )
    if filled := sum(own.covered.mean() < 0.9 and not own.ran_off for own in traces):
        doubts.append(
            _(
                "{some} of {count} passes miss over a tenth of the bend, where they are taken to follow the lane.",
                some=filled,
                count=count,
            )
        )
    if not lane.surveyed:
        doubts.append(_("With no centre line, offsets are from the median path, which may itself cut the corner."))
    return tuple(doubts)
