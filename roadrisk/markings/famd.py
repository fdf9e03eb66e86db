"""What sets each cluster apart: factor analysis of mixed data (FAMD) on the road's attributes.

The `prince` library checks this in the tests. It is not used here because it refuses a table that is
all text or all numbers, which many files are.
"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from roadrisk.arrays import Floats, Ints, group_means
from roadrisk.markings.survey import Survey

MAX_CATEGORIES = 30
MIN_STEADINESS = 0.75
# A trait is named when it is both beyond chance (test value) and large enough to notice (in deviations).
MIN_TEST_VALUE = 3.0
MIN_EFFECT = 0.25


@dataclass(frozen=True, eq=False)
class Famd:
    explained: Floats  # share of the inertia on each of the first two axes
    clusters: pd.DataFrame  # cluster, x, y: the centre of its segments
    attributes: pd.DataFrame  # attribute, value (None for a number), x, y: the centre of its segments
    traits: pd.DataFrame  # cluster, attribute, value, inside, overall, effect; the strongest first


def segment_attributes(survey: Survey) -> pd.DataFrame:
    """By segment, the mean of each number and the commonest of each text that varies along the road."""
    segment, rows = survey.visits["segment"].to_numpy(), survey.visits["row"].to_numpy()
    size, table = len(survey.segments), {}
    for name, values in survey.readings.attributes.items():
        if values.dtype != "category":
            table[name] = pd.Series(group_means(segment, values.to_numpy()[rows], size)).round(9)
        elif len(values.cat.categories) <= MAX_CATEGORIES:
            codes, width = values.cat.codes.to_numpy()[rows], len(values.cat.categories)
            votes = np.bincount((segment * width + codes)[codes >= 0], minlength=size * width).reshape(size, width)
            # What changes from line to line or from year to year, as the paint may, is no trait of the segment.
            if votes.max(axis=1, initial=0).sum() > MIN_STEADINESS * votes.sum():
                commonest = np.where(votes.any(axis=1), votes.argmax(axis=1), -1)
                table[name] = pd.Series(pd.Categorical.from_codes(commonest, values.cat.categories))
    return pd.DataFrame({name: values for name, values in table.items() if values.nunique() > 1})


def famd(attributes: pd.DataFrame, label: Ints) -> Famd | None:
    """Principal components of standardised numbers and of categories scaled by 1/√share.

    A missing value is put at the mean. None when there is no attribute.
    """
    if attributes.empty:
        return None
    names: list[tuple[str, str | None]] = []
    columns = []
    for name, values in attributes.items():
        if values.dtype == "category":
            for value in values.dropna().unique():
                names.append((name, value))
                columns.append((values == value).astype(float).where(values.notna()))
        else:
            names.append((name, None))
            columns.append(values)
    raw = np.column_stack(columns)
    is_number = np.array([value is None for _, value in names])
    mean, spread = np.nanmean(raw, axis=0), np.nanstd(raw, axis=0)
    scaled = np.nan_to_num((raw - mean) / np.where(is_number, spread, np.sqrt(np.abs(mean))))
    inertia, axes = np.linalg.eigh(scaled.T @ scaled / len(scaled))
    inertia, axes = np.append(np.maximum(inertia[::-1], 0), 0), np.pad(axes[:, ::-1], ((0, 0), (0, 1)))[:, :2]
    axes *= np.where(axes[np.abs(axes).argmax(axis=0), [0, 1]] < 0, -1, 1)  # a fixed sign for each axis
    points = scaled @ axes

    # A number is drawn at the centre of the segments where it is above its mean.
    holders = raw > mean
    centres = holders.T @ points / holders.sum(axis=0)[:, None]
    described = pd.DataFrame(names, columns=["attribute", "value"], dtype=object)
    clusters = pd.DataFrame(points, columns=["x", "y"]).groupby(label).mean().rename_axis("cluster")
    return Famd(
        inertia[:2] / inertia.sum(),
        clusters.reset_index(),
        described.assign(x=centres[:, 0], y=centres[:, 1]),
        _traits(described, raw, label),
    )


def _traits(described: pd.DataFrame, raw: Floats, label: Ints) -> pd.DataFrame:
    """Each cluster's mean against the road's, by Lebart's test value."""
    known, mean, spread = (~np.isnan(raw)).sum(axis=0), np.nanmean(raw, axis=0), np.nanstd(raw, axis=0)
    grouped, found = pd.DataFrame(raw).groupby(label), []
    for (cluster, inside), size in zip(grouped.mean().iterrows(), grouped.count().to_numpy(), strict=True):
        effect = (inside.to_numpy() - mean) / spread
        test_value = effect * np.sqrt(size * (known - 1) / np.maximum(known - size, 1))
        notable = (np.abs(test_value) >= MIN_TEST_VALUE) & (np.abs(effect) >= MIN_EFFECT)
        # That a category is rare in a cluster is already said by the one that is common there.
        notable &= (effect > 0) | described["value"].isna().to_numpy()
        traits = described.assign(cluster=cluster, inside=inside.to_numpy(), overall=mean, effect=effect)[notable]
        found.append(traits.sort_values("effect", key=np.abs, ascending=False))
    return pd.concat(found, ignore_index=True)
