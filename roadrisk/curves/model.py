"""A bend's classes and their simulated peaks: all the slow work, none of which depends on the limits."""

from dataclasses import dataclass

import numpy as np

from roadrisk.arrays import Floats, Ints
from roadrisk.curves.bend import Bend
from roadrisk.curves.classes import class_count, classify, summaries
from roadrisk.curves.process import Model, fit_process
from roadrisk.curves.settings import SPEED, Modelling, Process
from roadrisk.curves.tails import MIN_COUNTED, Peaks

MIN_PASSES = 6  # for a class to get a model
REPLICATES = 100
REPLICATE_SIMULATIONS = 1500
PILOT_SIMULATIONS = 4000


class Sample:
    """Peaks by pass and criterion: simulated, or observed where there is no model."""

    def __init__(self, peaks: np.ndarray) -> None:
        self.peaks, self.criteria = peaks, [Peaks(column) for column in peaks.T]

    def failure(self, limits: Floats) -> Floats:
        """The probability for each criterion, then for any."""
        own = np.array([peaks.beyond(limits[[number]])[0] for number, peaks in enumerate(self.criteria)])
        over = self.peaks > limits
        union = np.count_nonzero(over[:, 0] | over[:, 1] | over[:, 2])
        counted = union / len(over) if union >= MIN_COUNTED or not self.criteria[0].tails else own.sum()
        return np.append(own, np.clip(counted, own.max(), min(own.sum(), 1)))


@dataclass(frozen=True, eq=False)
class Driving:
    """One class."""

    members: Ints
    model: Model | None
    sample: Sample
    replicates: tuple[tuple[int, Sample | None], ...]  # how many of its passes each resampling drew, and their model's


@dataclass(frozen=True, eq=False)
class BendModel:
    bend: Bend
    modelling: Modelling
    labels: Ints
    classes: tuple[Driving, ...]
    process: Process
    misfits: dict[Process, float]


def model_bend(bend: Bend, modelling: Modelling) -> BendModel:
    count = class_count(len(bend.values), modelling.classes)
    labels = classify(summaries(bend.values, modelling.summary), count, modelling.method, modelling.seed)
    groups = [np.flatnonzero(labels == label) for label in range(labels.max() + 1)]
    values, peaks, seed = bend.values[:, :SPEED], bend.peaks, modelling.seed

    def simulated(members: Ints, process: Process, size: int, stream: int) -> tuple[Model | None, Sample]:
        if len(np.unique(members)) < (3 if stream else MIN_PASSES):
            return None, Sample(peaks[members])
        model = fit_process(values[members], process)
        return model, Sample(model.peaks(size, np.random.default_rng([seed, stream])))

    misfits: dict[Process, float] = {
        process: sum(_misfit(peaks[own], simulated(own, process, PILOT_SIMULATIONS, 0)[1].peaks) for own in groups)
        for process in ("measured", "stationary")
    }
    process = modelling.process or min(misfits, key=misfits.__getitem__)

    # Passes are resampled over the whole bend, so that the classes' shares vary too.
    draws = np.random.default_rng(seed).integers(len(labels), size=(REPLICATES, len(labels)))
    classes = []
    for label, members in enumerate(groups):
        model, sample = simulated(members, process, modelling.simulations, 0)
        replicates: list[tuple[int, Sample | None]] = []
        for stream, drawn in enumerate(draws, start=1):
            own = drawn[labels[drawn] == label]
            if not len(own):
                replicates.append((0, None))
            else:
                again = simulated(own, process, REPLICATE_SIMULATIONS, stream)[1] if model else Sample(peaks[own])
                replicates.append((len(own), again))
        classes.append(Driving(members, model, sample, tuple(replicates)))
    return BendModel(bend, modelling, labels, tuple(classes), process, misfits)


def _misfit(observed: Floats, simulated: np.ndarray) -> float:
    """Cramér–von Mises distance between observed and simulated peaks, of offset and of acceleration."""
    shares = (np.arange(len(observed)) + 0.5) / len(observed)
    modelled = [np.searchsorted(np.sort(simulated[:, n]), np.sort(observed[:, n])) / len(simulated) for n in (0, 1)]
    return float(((np.array(modelled) - shares) ** 2).sum())
