"""Telling a pass's class from the entry of the bend alone."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from roadrisk.arrays import Floats, Ints
from roadrisk.curves.bend import Trace, trace
from roadrisk.curves.classes import FINEST, agreement, classify, summaries
from roadrisk.curves.lane import Lane
from roadrisk.curves.model import BendModel
from roadrisk.curves.motion import MIN_SAMPLES, Recording, smooth
from roadrisk.curves.settings import ACCELERATION, OFFSET, SPEED

ZONES = (0.1, 0.15, 0.2, 0.25, 0.3, 0.4, 0.5)  # shares of the bend
NEAR_ENOUGH = 0.05  # to the best agreement of any zone
SPLITS = 100
PARTS = 3  # of the zone, over each of which a quantity is averaged
UNLIKE = 2.0  # times the distance within which 95% of passes have a neighbour


@dataclass(frozen=True, eq=False)
class Recogniser:
    entry: Lane  # cut short at the end of the zone
    zone: float
    agreements: dict[float, float]  # by zone: between the classes found on it and on the whole bend
    features: Floats  # of the passes that it was trained on
    machine: Any  # None if there is one class
    confusion: Ints  # by true and recognised class, over the held-out passes of all splits
    sureness: tuple[float, float]  # the log odds of being right, as intercept and slope in the margin
    v85: float  # in the zone

    @property
    def accuracy(self) -> float | None:
        return float(np.trace(self.confusion) / self.confusion.sum()) if self.confusion.any() else None

    def recognise(self, features: Floats) -> tuple[int, float | None]:
        """The class, and how often held-out passes with such a margin were recognised rightly."""
        if self.machine is None:
            return 0, None
        labels, margins = _decide(self.machine, features[None])
        return int(labels[0]), float(1 / (1 + np.exp(-self.sureness[0] - self.sureness[1] * margins[0])))

    def is_unlike(self, features: Floats) -> bool:
        spread = np.maximum(self.features.std(axis=0), 5 * FINEST)
        known = self.features[:: len(self.features) // 300 + 1] / spread
        if len(known) < 3:
            return False
        usual = np.quantile(np.partition(np.linalg.norm(known[:, None] - known, axis=2), 1, axis=1)[:, 1], 0.95)
        return bool(np.linalg.norm((self.features - features) / spread, axis=1).min() > max(UNLIKE * usual, 1))


def entry_features(entry: Lane, recording: Recording) -> Floats | None:
    """None if the pass does not cover the zone. It is cut first, as smoothing would look ahead."""
    along = entry.line.follow(recording.points)[0]
    past = np.flatnonzero((along > entry.stations[-1]) & np.maximum.accumulate(along > entry.stations[0]))
    seen = recording.part(np.arange(len(along)) < (past[0] if len(past) else len(along)))
    traced = trace(entry, seen, smooth(seen)) if len(seen.time) >= MIN_SAMPLES else None
    if not isinstance(traced, Trace):
        return None
    # The last position before the end of the zone may lie a whole step short of it.
    step = traced.values[SPEED].mean() * seen.interval / entry.distance[-1]
    if traced.covered.mean() < 0.8 - min(step, 0.5):
        return None
    parts = np.array_split(traced.values[[OFFSET, ACCELERATION, SPEED]], PARTS, axis=1)
    return np.array([part.mean(axis=1) for part in parts]).T.ravel()


def entry_speed(features: Floats) -> Floats:
    return features[..., -PARTS:].mean(axis=-1)


def train_recogniser(model: BendModel) -> Recogniser | None:
    """None if too few passes have enough positions in the first half of the bend."""
    bend, modelling, size = model.bend, model.modelling, len(model.bend.lane.stations)
    agreements = {}
    for zone in ZONES:
        early = summaries(bend.values[:, :, : round(zone * size)], modelling.summary)
        agreements[zone] = agreement(
            model.labels, classify(early, len(model.classes), modelling.method, modelling.seed)
        )
    soonest = next(zone for zone in ZONES if agreements[zone] >= max(agreements.values()) - NEAR_ENOUGH)
    for zone in ZONES[ZONES.index(soonest) :]:
        entry = replace(bend.lane, stations=bend.lane.stations[: round(zone * size)])
        found = [entry_features(entry, recording) for recording in bend.recordings]
        usable = np.array([own is not None for own in found])
        if usable.mean() >= 0.8:
            features, labels = np.array([own for own in found if own is not None]), model.labels[usable]
            confusion, sureness = _held_out(features, labels, len(model.classes), modelling.seed)
            machine = _fit(features, labels) if confusion.any() else None
            v85 = float(np.quantile(entry_speed(features), 0.85))
            return Recogniser(entry, zone, agreements, features, machine, confusion, sureness, v85)
    return None


def _fit(features: Floats, labels: Ints) -> tuple[Any, Floats, Floats]:
    from sklearn.svm import SVC

    centre, spread = features.mean(axis=0), np.maximum(features.std(axis=0), 5 * FINEST)
    svm = SVC(C=3, gamma=0.5 / features.shape[1], decision_function_shape="ovo")
    return svm.fit((features - centre) / spread, labels), centre, spread


def _decide(machine: tuple[Any, Floats, Floats], features: Floats) -> tuple[Ints, Floats]:
    """The class whose narrowest win over another is widest, and that margin."""
    svm, centre, spread = machine
    count = len(svm.classes_)
    duels = svm.decision_function((features - centre) / spread).reshape(len(features), -1) * (-1 if count == 2 else 1)
    margins, (one, other) = np.full((len(features), count, count), np.inf), np.triu_indices(count, 1)
    margins[:, one, other], margins[:, other, one] = duels, -duels
    narrowest = margins.min(axis=2)
    return svm.classes_[narrowest.argmax(axis=1)], narrowest.max(axis=1)


def _held_out(features: Floats, labels: Ints, count: int, seed: int) -> tuple[Ints, tuple[float, float]]:
    """Train on 70% of the passes and try the other 30%, many times."""
    from sklearn.linear_model import LogisticRegression

    rng, confusion, trials = np.random.default_rng(seed), np.zeros((count, count), np.int64), []
    for _ in range(SPLITS):
        train, test = np.split(rng.permutation(len(labels)), [round(0.7 * len(labels))])
        if len(np.unique(labels[train])) > 1 and len(test):
            found, margins = _decide(_fit(features[train], labels[train]), features[test])
            np.add.at(confusion, (labels[test], found), 1)
            trials.append([margins, found == labels[test]])
    if not trials:
        return confusion, (0, 0)
    margins, right = np.hstack(trials)
    # Each pass counts once, and one more is taken as half wrong, so that few passes never give certainty.
    weights = np.append(np.full(len(right), len(labels) / len(right)), [0.5, 0.5])
    margins, right = np.append(margins, [np.median(margins)] * 2), np.append(right, [0, 1])
    fitted = LogisticRegression(C=10).fit(margins[:, None], right, weights)
    return confusion, (float(fitted.intercept_[0]), float(fitted.coef_[0, 0]))
