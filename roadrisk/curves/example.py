"""A simulated double-clothoid bend. `python -m roadrisk.curves.example` writes its files in data/ again.

Everything is invented, except the sizes of the four classes, which are those of Koita (2011),
"Evaluation probabiliste de la dangerosité des trajectoires de véhicules en virages".
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from roadrisk import resources
from roadrisk.curves.geometry import Frame, Line, Points, distances

STRAIGHT, CLOTHOID, RADIUS = 20.0, 80.0, 65.0
FRAME = Frame(3.9 + 48.77j, in_degrees=True)
_ALONG = np.linspace(0, 2 * (STRAIGHT + CLOTHOID), 801)
_TIGHTNESS = np.maximum(1 - np.abs(_ALONG - STRAIGHT - CLOTHOID) / CLOTHOID, 0)
CENTRE: Points = np.cumsum(np.exp(1j * (np.cumsum(_TIGHTNESS / RADIUS) * _ALONG[1] - 0.6))) * _ALONG[1]


@dataclass(frozen=True)
class Style:
    passes: int
    speed: float  # m/s on the way in
    braking: float  # share of that lost by the apex
    bias: float  # metres towards the inside
    cutting: float  # more of the same at the apex
    weaving: float


STYLES = (
    Style(35, 12.5, 0.10, -0.30, 0.10, 0.14),
    Style(73, 15.2, 0.12, 0.10, 0.15, 0.16),
    Style(47, 17.8, 0.10, 0.40, 0.40, 0.19),
    Style(77, 20.5, 0.14, -0.25, 0.45, 0.24),
)


def drive(style: Style, rng: np.random.Generator, rate: float = 10, noise: float = 0.01) -> pd.DataFrame:
    """One pass: time, points and speed."""
    apex = np.exp(-(((_ALONG - STRAIGHT - CLOTHOID) / 45) ** 2))
    waves = rng.standard_normal(3) * np.sin(
        2 * np.pi * _ALONG[:, None] / rng.uniform(90, 300, 3) + rng.uniform(0, 7, 3)
    )
    offset = rng.normal(style.bias, 0.13) + style.cutting * rng.lognormal(0, 0.3) * apex
    path = Line(CENTRE).at(_ALONG, offset + style.weaving * waves.sum(axis=1) / np.sqrt(1.5))
    speed = style.speed * rng.lognormal(0, 0.04) * (1 - style.braking * rng.lognormal(0, 0.2) * apex)
    clock = np.cumsum(np.diff(distances(path), prepend=0) / speed)
    time = np.arange(rng.random() / rate, clock[-1], 1 / rate)
    points = np.interp(time, clock, path) + noise * rng.standard_normal((len(time), 2)) @ [1, 1j]
    return pd.DataFrame({"time": time - time[0], "points": points, "speed": np.interp(time, clock, speed)})


def as_file(passes: dict[str, pd.DataFrame]) -> pd.DataFrame:
    rows = pd.concat(passes, names=["pass_id"]).reset_index(level=0)
    lat, lon = FRAME.lat_lon(rows["points"].to_numpy()).round(7).T
    columns = {"time": rows["time"].round(2), "lat": lat, "lon": lon, "speed (km/h)": (3.6 * rows["speed"]).round(1)}
    return rows[["pass_id"]].assign(**columns, simulated="yes")


def true_styles() -> np.ndarray:
    return np.random.default_rng(232).permutation(np.repeat(np.arange(len(STYLES)), [style.passes for style in STYLES]))


def simulated_passes(rate: float = 10) -> pd.DataFrame:
    rng = np.random.default_rng(2011)
    return as_file(
        {str(number): drive(STYLES[style], rng, rate) for number, style in enumerate(true_styles(), start=1)}
    )


def centre_line() -> pd.DataFrame:
    return pd.DataFrame(FRAME.lat_lon(CENTRE[::20]).round(8), columns=["lat", "lon"]).assign(simulated="yes")


def new_passes() -> pd.DataFrame:
    """One of each style, one recorded only at the entry, one unlike any class, and one the wrong way."""
    rng = np.random.default_rng(2012)
    passes = {f"new {number}": drive(style, rng) for number, style in enumerate(STYLES, start=1)}
    passes["entry only"] = drive(STYLES[3], rng).head(42)
    passes["much too fast"] = drive(Style(1, 27, 0.15, 0, 0.9, 0.3), rng)
    back = drive(STYLES[1], rng)
    passes["wrong way"] = back.assign(points=back["points"].to_numpy()[::-1], speed=back["speed"].to_numpy()[::-1])
    return as_file(passes)


FILES = {resources.BEND: simulated_passes, resources.BEND_CENTRE_LINE: centre_line, resources.NEW_PASSES: new_passes}

if __name__ == "__main__":
    for path, make in FILES.items():
        make().to_csv(path, index=False, lineterminator="\n")
