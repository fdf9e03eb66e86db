"""Places in the plane, as complex numbers, and a line along which to measure them."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicSpline

from roadrisk.arrays import Floats

Points = NDArray[np.complex128]
_RADIUS, _ECCENTRICITY2 = 6_378_137.0, 6.69437999014e-3  # WGS 84
STEP = 0.5


@dataclass(frozen=True)
class Frame:
    """Metres east and north of an origin. Over a bend, the tangent plane is true to millimetres."""

    origin: complex
    in_degrees: bool

    @property
    def _metres(self) -> tuple[float, float]:
        if not self.in_degrees:
            return 1, 1
        latitude = np.radians(self.origin.imag)
        squeeze = 1 - _ECCENTRICITY2 * np.sin(latitude) ** 2
        across = np.radians(_RADIUS) / np.sqrt(squeeze)
        return across * np.cos(latitude), across * (1 - _ECCENTRICITY2) / squeeze

    def place(self, east: Floats, north: Floats) -> Points:
        x, y = (east - self.origin.real) * self._metres[0], (north - self.origin.imag) * self._metres[1]
        return np.asarray(x + 1j * y, complex)

    def lat_lon(self, points: Points) -> Floats:
        lon, lat = self.origin.real + points.real / self._metres[0], self.origin.imag + points.imag / self._metres[1]
        return np.column_stack([lat, lon])


def distances(points: Points) -> Floats:
    return np.append(0, np.cumsum(np.abs(np.diff(points))))


class Line:
    """Runs on straight past both ends. Offsets are positive to its left."""

    def __init__(self, points: Points) -> None:
        along = distances(points)
        self.length = float(along[-1])
        self.along = np.linspace(0, self.length, int(np.clip(self.length / STEP, 8, 20_000)))
        apart = np.append(True, np.diff(along) > 1e-6)
        spline = CubicSpline(along[apart], points[apart])
        self.points: Points = spline(self.along)
        self._heading = np.unwrap(np.angle(spline(self.along, 1)))
        self._curvature = np.gradient(self._heading, self.along)

    def heading(self, along: Floats) -> Floats:
        return np.interp(along, self.along, self._heading)

    def curvature(self, along: Floats) -> Floats:
        return np.interp(along, self.along, self._curvature, left=0, right=0)

    def at(self, along: Floats, offset: Floats | float = 0) -> Points:
        beyond = along - np.clip(along, 0, self.length)
        return np.interp(along, self.along, self.points) + (beyond + 1j * offset) * np.exp(1j * self.heading(along))

    def measure(self, points: Points, guess: Floats) -> tuple[Floats, Floats]:
        """Distance along and offset, by Newton's method from a guess, so that a hairpin's legs are not confused."""
        along = guess
        for _ in range(5):
            local = (points - self.at(along)) * np.exp(-1j * self.heading(along))
            along = along + local.real / np.clip(1 - self.curvature(along) * local.imag, 0.5, 2)
        local = (points - self.at(along)) * np.exp(-1j * self.heading(along))
        return along, np.copysign(np.abs(local), local.imag)

    def follow(self, path: Points) -> tuple[Floats, Floats]:
        """Measure a path, from where it comes nearest the line's middle. If it runs backwards, `along` falls."""
        own, marks = distances(path), np.linspace(0, self.length, 101)
        probes = np.linspace(0, own[-1], int(np.clip(own[-1] / 2, 20, 4000)))
        places = np.interp(probes, own, path)
        apart = np.abs(self.at(marks)[:, None] - places)
        near = np.flatnonzero(apart.min(axis=1) < apart.min() + 5)
        mark = near[np.abs(near - 50.25).argmin()]
        probe = apart[mark].argmin()
        forwards = (np.gradient(places)[probe] * np.exp(-1j * self.heading(marks[mark]))).real >= 0
        return self.measure(path, marks[mark] + (own - probes[probe]) * (1 if forwards else -1))
