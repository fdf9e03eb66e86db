"""The simulated N4. `python -m roadrisk.markings.example` writes its files in data/ again.

Everything here is invented, except the road's course and the nine wear profiles, which are those of
Tables 1–3 in Najeh, Daucher, Redondin and Bouillaut (2023), "Feedback Data Processing for Maintenance
Optimization and Grouping—An Application to Road Markings". The profiles overlap widely, so a
clustering of the readings does not recover them.
"""

import numpy as np
import pandas as pd
from scipy import interpolate

from roadrisk import resources
from roadrisk.arrays import Ints
from roadrisk.markings.simulate import Plan, Profile, simulate

PROFILES: list[Profile] = [
    {"centre": (21.84, 2.01), "edge": (23.80, 2.02), "median": (30.34, 6.64)},
    {"centre": (14.89, 1.14), "edge": (29.12, 1.95), "median": (32.81, 1.74)},
    {"centre": (19.54, 1.50), "edge": (24.19, 1.26), "median": (26.60, 7.38)},
    {"centre": (19.46, 1.48), "edge": (15.93, 1.80), "median": (24.79, 1.55)},
    {"centre": (11.13, 1.43), "edge": (25.34, 1.97), "median": (32.23, 0.64)},
    {"centre": (19.72, 1.56), "edge": (18.19, 2.01)},
    {"centre": (18.42, 1.43), "edge": (18.16, 1.98), "median": (20.24, 4.27)},
    {"centre": (10.85, 1.19), "edge": (25.29, 3.24)},
    {"centre": (14.45, 1.14), "edge": (13.75, 1.15), "median": (20.94, 0.93)},
]
SEGMENTS = [94, 140, 111, 111, 16, 270, 40, 188, 48]
# Each profile's usual surface, layout and vehicles a day.
SETTINGS = [
    ("porous asphalt", "2x2 lanes", 9000),
    ("very thin asphalt", "2x2 lanes", 11000),
    ("very thin asphalt", "2x2 lanes", 12000),
    ("very thin asphalt", "4 lanes", 14000),
    ("dense asphalt", "3 lanes", 13000),
    ("dense asphalt", "2 lanes", 10000),
    ("thin asphalt", "3 lanes", 7000),
    ("porous asphalt", "2 lanes", 12500),
    ("surface dressing", "2x2 lanes", 15000),
]
# PR, latitude and longitude of the towns along the road.
COURSE = np.array([
    (0, 48.71, 3.47), (3, 48.71, 3.50), (8, 48.73, 3.57), (20, 48.73, 3.73), (34, 48.73, 3.91),
    (40, 48.75, 3.99), (57, 48.73, 4.22), (64, 48.73, 4.31), (71, 48.74, 4.40), (77, 48.74, 4.48),
    (86, 48.74, 4.60), (92, 48.70, 4.67), (101, 48.67, 4.78),
])  # fmt: skip


def true_profiles() -> Ints:
    """Each segment's profile: the paper's shares, cut into pieces of about 3 km and shuffled."""
    pieces = [
        piece
        for profile, count in enumerate(SEGMENTS)
        for piece in np.array_split(np.full(count, profile), max(count // 30, 1))
    ]
    return np.concatenate([pieces[index] for index in np.random.default_rng(4).permutation(len(pieces))])


def simulated_n4() -> pd.DataFrame:
    """Ten yearly campaigns on the whole road, heading east."""
    profile = true_profiles()
    return _as_file(simulate(profile, PROFILES, Plan(first_year=2017), seed=2017), profile, "east", 0)


def sample_upload() -> pd.DataFrame:
    """Five campaigns on 12 km of the other direction, small enough to read in a spreadsheet."""
    profile = true_profiles()[300:420]
    return _as_file(simulate(profile, PROFILES, Plan(2022, campaigns=5), seed=2022), profile, "west", 30_000)


def _as_file(readings: pd.DataFrame, profile: Ints, direction: str, start: int) -> pd.DataFrame:
    rng = np.random.default_rng(len(profile))
    kilometre = readings["segment"].to_numpy() // 10
    usual = profile[readings["segment"]]
    # One kilometre in five has another profile's surface, as patching leaves a real road.
    patched = np.where(rng.random(200) < 0.2, rng.integers(0, len(SETTINGS), 200), -1)[kilometre]
    surface, lanes, traffic = (np.array(column) for column in zip(*SETTINGS, strict=True))
    position = readings["position"].to_numpy() + start
    lat, lon = interpolate.PchipInterpolator(COURSE[:, 0] * 1000, COURSE[:, 1:])(position).T
    # The product goes with the laying and has no effect on wear, so a comparison should find none.
    laying = readings.groupby(["line", "works", "laid"], sort=False).ngroup()
    return pd.DataFrame(
        {
            "road": "N4",
            "direction": direction,
            "line": readings["line"],
            "position": position.astype(int),
            "date": readings["date"],
            "rl": readings["rl"],
            "laid": readings["laid"],
            "product": rng.choice(["paint A", "paint B"], laying.max() + 1)[laying],
            "lat": lat.round(5),
            "lon": lon.round(5),
            "surface": surface[np.where(patched < 0, usual, patched)],
            "lanes": lanes[usual],
            "traffic": (traffic[usual] * rng.uniform(0.85, 1.15, 200)[kilometre]).round(-2).astype(int),
            "simulated": "yes",
        }
    )


if __name__ == "__main__":
    simulated_n4().to_csv(resources.SIMULATED_N4, index=False, lineterminator="\n")
    sample_upload().to_csv(resources.SAMPLE_UPLOAD, index=False, lineterminator="\n")
