"""A class's criteria as random processes along the bend: Z(s) = μ(s) + σ(s) · X(s).

X is a Gaussian process mapped through a Hermite series. The thesis takes it as stationary, criterion by
criterion; the other model keeps the measured covariance of all criteria together (Karhunen–Loève).
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from roadrisk.arrays import Floats
from roadrisk.curves.marginal import POINTS, REACH, Hermite, fit_hermite
from roadrisk.curves.settings import Process

Singles = NDArray[np.float32]
NEGLECTED = 2e-3  # of the variance, in the modes that are left out
CHUNK = 500  # passes at a time, which then stay in the processor's cache


@dataclass(frozen=True, eq=False)
class Model:
    mean: Floats  # by criterion and station
    spread: Floats
    marginals: tuple[Hermite, ...]
    modes: Floats  # independent standard normals times these rows give the Gaussian process, criteria end to end

    def simulate(self, count: int, rng: np.random.Generator) -> Singles:
        """By pass, criterion and station."""
        return self._paths(rng.standard_normal((count, len(self.modes)), np.float32), *self._tables())

    def peaks(self, count: int, rng: np.random.Generator) -> Singles:
        """Y = max |Z|, by pass and criterion."""
        tables, found = self._tables(), []
        for start in range(0, count, CHUNK):
            paths = self._paths(rng.standard_normal((min(CHUNK, count - start), len(self.modes)), np.float32), *tables)
            found.append(np.abs(paths, out=paths).max(axis=2))
        return np.concatenate(found)

    def _tables(self) -> list[Singles]:
        table = np.concatenate([marginal.values for marginal in self.marginals])
        centres = np.repeat(POINTS * (np.arange(len(self.mean)) + 0.5), self.mean.shape[1])
        parts = self.modes * (POINTS - 1) / (2 * REACH), centres, table, self.mean, self.spread
        return [part.astype(np.float32) for part in parts]

    def _paths(self, normals: Singles, *tables: Singles) -> Singles:
        modes, centres, table, mean, spread = tables
        index = normals @ modes
        index.clip(1 - POINTS / 2, POINTS / 2 - 1, out=index)
        index += centres
        paths = table.take(index.astype(np.intp), mode="wrap").reshape(len(normals), *mean.shape)
        paths *= spread
        paths += mean
        return paths


def standardise(values: Floats) -> tuple[Floats, Floats, Floats]:
    """μ, σ and X, from values whose first axis is the pass."""
    mean, spread = values.mean(axis=0), values.std(axis=0, ddof=1)
    return mean, spread, (values - mean) / np.maximum(spread, 1e-9)


def welch(standard: Floats) -> Floats:
    """The mean periodogram of the passes, under a Hamming window and zero-padded to twice their length.

    There is no detrending: a pass's own mean is most of the signal.
    """
    window = np.hamming(standard.shape[1])
    return (np.abs(np.fft.rfft(standard * window, 2 * len(window))) ** 2).mean(axis=0) / (window**2).sum()


def spectral_modes(spectrum: Floats) -> Floats:
    """Sines and cosines over the first half of their period, so that the exit does not wrap onto the entry."""
    size = len(spectrum) - 1
    power = np.maximum(spectrum, 0) * np.where(np.arange(size + 1) % size, 2, 1) / (2 * size)
    kept = _strongest(power)
    angles = np.outer(kept, np.arange(size)) * np.pi / size
    return np.vstack([np.cos(angles), np.sin(angles)]) * np.tile(np.sqrt(power[kept]), 2)[:, None]


def _strongest(power: Floats) -> NDArray[np.intp]:
    order = np.argsort(-power, kind="stable")
    return order[: np.searchsorted(np.cumsum(power[order]), (1 - NEGLECTED) * power.sum()) + 1]


def _stationary_modes(standard: Floats, marginal: Hermite) -> Floats:
    covariance = np.fft.irfft(welch(standard))
    corrected = marginal.gaussian_correlation(covariance / max(covariance[0], 1e-12))
    return spectral_modes(np.fft.rfft(corrected).real)


def _measured_modes(gaussian: Floats) -> Floats:
    centred = gaussian - gaussian.mean(axis=0)
    wide = len(centred) < centred.shape[1]
    power, vectors = np.linalg.eigh(centred @ centred.T if wide else centred.T @ centred)
    kept = _strongest(np.maximum(power, 0))
    modes = vectors[:, kept].T @ centred if wide else vectors[:, kept].T * np.sqrt(np.abs(power[kept]))[:, None]
    # An eigenvector's sign is arbitrary. Fixing it keeps the draws the same when the bend is turned or mirrored.
    return modes * np.sign(modes @ np.linspace(1, 2, modes.shape[1]))[:, None]


def fit_process(values: Floats, process: Process) -> Model:
    """From one class's values by pass, criterion and station."""
    mean, spread, standard = standardise(values)
    criteria = [(own, fit_hermite(own)) for own in standard.swapaxes(0, 1)]
    if process == "stationary":
        from scipy.linalg import block_diag

        modes = block_diag(*(_stationary_modes(own, marginal) for own, marginal in criteria))
    else:
        modes = _measured_modes(np.hstack([marginal.gaussian(own).clip(-4, 4) for own, marginal in criteria]))
    modes = modes / np.maximum(np.linalg.norm(modes, axis=0), 1e-12)
    return Model(mean, spread, tuple(marginal for _, marginal in criteria), modes)
