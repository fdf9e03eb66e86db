"""From a file's rows to recordings, with logged speeds and accelerations checked against the positions."""

from dataclasses import dataclass, replace

import numpy as np

from roadrisk.arrays import Floats
from roadrisk.curves.geometry import Frame, distances
from roadrisk.curves.motion import MAX_SECONDS, MIN_SAMPLES, Recording, measured, smooth, tidy
from roadrisk.errors import InputError
from roadrisk.intake.passes import ACCELERATION_UNITS, SPEED_UNITS, Passes
from roadrisk.language import _

MIN_METRES = 10
MAX_SPEED = 150
TOLERANCE = {"speed": 0.15, "acceleration": 0.5}  # derived accelerations are themselves rough
CHECKED = 12  # passes on which a channel's unit and sign are checked


@dataclass(frozen=True)
class Refusal:
    name: str
    reason: str


def recordings_of(file: Passes, bend: str | None, frame: Frame) -> tuple[list[Recording], list[Refusal], list[str]]:
    """The file's passes through one bend (or all its passes), those too slight to use, and notes."""
    rows = file.rows if bend is None else file.rows[file.rows["bend"] == bend]
    points = frame.place(rows["east"].to_numpy(), rows["north"].to_numpy())
    time, speed, acceleration = (rows[name].to_numpy(float) for name in ("time", "speed", "acceleration"))
    places = sorted(rows.groupby(["bend", "pass_id"]).indices.items(), key=lambda item: item[1][0])
    recordings, refusals = [], []
    for (_bend, name), own in places:
        recording = _without_jumps(tidy(Recording(name, time[own], points[own], speed[own], acceleration[own])))
        if len(recording.time) < MIN_SAMPLES or distances(recording.points)[-1] < MIN_METRES:
            refusals.append(
                Refusal(
                    name,
                    _(
                        "It is too short: a pass needs {count} positions over {metres} m.",
                        count=MIN_SAMPLES,
                        metres=MIN_METRES,
                    ),
                )
            )
        elif recording.time[-1] > MAX_SECONDS or recording.interval > 3:
            reason = _(
                'It lasts over an hour, or has under one position in 3 s. Milliseconds need the header "time (ms)".'
            )
            refusals.append(Refusal(name, reason))
        elif distances(recording.points)[-1] / recording.time[-1] > MAX_SPEED:
            refusals.append(
                Refusal(name, _("It moves faster than any car. Give each pass its own pass_id, and seconds."))
            )
        else:
            recordings.append(recording)
    if not recordings:
        raise InputError(
            _(
                '{name}: no pass can be used. Pass "{first}": {reason}',
                name=file.account.name,
                first=refusals[0].name,
                reason=refusals[0].reason,
            )
        )
    recordings, notes = _calibrated(recordings, file)
    return recordings, refusals, notes


def _without_jumps(recording: Recording) -> Recording:
    """Drop single positions that no vehicle could have reached and come back from."""
    if len(recording.time) < 5:
        return recording
    steps = np.abs(np.diff(recording.points))
    wild = steps > 5 + 3 * np.median(steps / np.diff(recording.time)) * np.diff(recording.time)
    return recording.part(~(np.append(wild, ~wild[-2]) & np.append(~wild[1], wild)))


def _calibrated(recordings: list[Recording], file: Passes) -> tuple[list[Recording], list[str]]:
    """Loggers differ in unit and in sign, and a column's name may mislead; the positions tell."""
    notes, factors = [], {}
    for role, units in (("speed", SPEED_UNITS), ("acceleration", ACCELERATION_UNITS)):
        if role not in file.account.columns:
            continue
        label = _('{name}, column "{column}"', name=file.account.name, column=file.account.columns[role])
        logged, derived = _both_ways(recordings, role)
        if role == "acceleration" and len(logged) and logged.min() >= 0:
            derived = np.abs(derived)  # a magnitude; each pass's positions give it its sign
        slope = logged @ derived / (logged @ logged) if logged.any() else np.nan
        choices = units if role in file.unnamed else {"": 1.0}
        unit = min(choices, key=lambda unit: abs(abs(slope) / choices[unit] - 1))
        factor = np.copysign(choices[unit], slope)
        if logged.any() and np.linalg.norm(factor * logged - derived) < TOLERANCE[role] * np.linalg.norm(derived):
            factors[role] = factor
            notes += [
                _("{label} agrees with the positions in {unit}, and was read so.", label=label, unit=unit)
            ] * bool(unit)
        else:
            factors[role] = np.nan
            notes.append(
                _("{label} does not agree with the positions, so the speed was derived from them instead.", label=label)
                if role == "speed"
                else _(
                    "{label} does not agree with the positions, so the acceleration was derived from them instead.",
                    label=label,
                )
            )
    speed, acceleration = factors.get("speed", np.nan), factors.get("acceleration", np.nan)
    return [
        replace(own, speed=own.speed * speed, acceleration=own.acceleration * acceleration) for own in recordings
    ], notes


def _both_ways(recordings: list[Recording], role: str) -> Floats:
    """A channel as logged, and as derived from the positions."""
    having = [recording for recording in recordings if np.isfinite(getattr(recording, role)).any()]
    pairs = [np.empty((2, 0))]
    for recording in having[:: len(having) // CHECKED + 1]:
        motion = smooth(recording)
        if (logged := measured(recording, getattr(recording, role), motion.time)) is not None:
            if np.nanmin(getattr(recording, role)) >= 0:
                logged = np.maximum(logged, 0)
            pairs.append(np.array([logged, np.abs(motion.velocity) if role == "speed" else motion.acceleration]))
    return np.hstack(pairs)
