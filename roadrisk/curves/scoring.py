"""The class and the risk of new passes."""

from dataclasses import dataclass

import numpy as np

from roadrisk.curves.bend import Trace, trace
from roadrisk.curves.failure import Assessment, RiskClass
from roadrisk.curves.motion import Recording, smooth
from roadrisk.curves.recognition import Recogniser, entry_features, entry_speed
from roadrisk.curves.recordings import Refusal, recordings_of
from roadrisk.curves.settings import SPEED
from roadrisk.errors import InputError
from roadrisk.intake.passes import Passes
from roadrisk.language import _


@dataclass(frozen=True, eq=False)
class Score:
    name: str
    risk_class: RiskClass
    confidence: float | None
    speed: float  # in the entry zone
    severity: float
    unlike: bool
    trace: Trace  # as much of the bend as was recorded
    exceeded: bool  # it went over a limit there

    @property
    def probability(self) -> float:
        return self.risk_class.failure["any"].probability

    @property
    def risk(self) -> float:
        return self.probability * self.severity


def score_passes(assessment: Assessment, recogniser: Recogniser | None, file: Passes) -> list[Score | Refusal]:
    frame = assessment.model.bend.lane.frame
    if recogniser is None:
        raise InputError(_("No pass can be scored: the bend's own passes have too few positions near its entry."))
    if file.in_degrees != frame.in_degrees:
        kind = _("latitude and longitude") if frame.in_degrees else _("x and y in metres")
        raise InputError(
            _(
                "{name}: the bend's passes are in {kind}. Give the new ones the same way.",
                name=file.account.name,
                kind=kind,
            )
        )
    recordings, refusals, _notes = recordings_of(file, None, frame)
    return [*(score_pass(assessment, recogniser, recording) for recording in recordings), *refusals]


def score_pass(assessment: Assessment, recogniser: Recogniser, recording: Recording) -> Score | Refusal:
    traced = trace(assessment.model.bend.lane, recording, smooth(recording))
    if isinstance(traced, str):
        return Refusal(recording.name, traced)
    features = entry_features(recogniser.entry, recording)
    if features is None:
        metres = recogniser.entry.distance[-1]
        return Refusal(
            recording.name, _("It is too short: it must cover the first {metres:.0f} m of the bend.", metres=metres)
        )
    label, confidence = recogniser.recognise(features)
    risk_class = next(own for own in assessment.classes if own.label == label)
    speed, unlike = float(entry_speed(features)), recogniser.is_unlike(features)
    exceeded = (np.abs(traced.values[:SPEED, traced.covered]) > assessment.limits.values[:, None]).any()
    # How often the recogniser is right says nothing about a pass unlike those that it was tried on.
    sure = None if unlike else confidence
    return Score(recording.name, risk_class, sure, speed, (speed / recogniser.v85) ** 2, unlike, traced, bool(exceeded))
