"""Ages in calendar months, with a fraction for days: 20 March to 20 September is exactly 6."""

import datetime

import numpy as np
import pandas as pd

from roadrisk.arrays import Floats, Ints

# Dates in this package are days since 1970, which sort, average and compare as plain integers.
NO_DAY = -1


def as_days(dates: pd.Series) -> Ints:
    values = dates.to_numpy().astype("datetime64[D]")
    return np.where(np.isnat(values), NO_DAY, values.astype(np.int64))


def day_of(date: datetime.date) -> int:
    return (date - datetime.date(1970, 1, 1)).days


def month_of(days: Ints) -> Ints:
    """Months since January 1970."""
    return days.astype("datetime64[D]").astype("datetime64[M]").astype(np.int64)


def first_day(months: Ints) -> Ints:
    return months.astype("datetime64[M]").astype("datetime64[D]").astype(np.int64)


def add_months(days: Ints, months: Ints) -> Ints:
    """The same day of a later month, or that month's last day if it is shorter."""
    start = month_of(days)
    return np.minimum(first_day(start + months) + days - first_day(start), first_day(start + months + 1) - 1)


def months_between(start: Ints, end: Ints) -> Floats:
    rows, pairs = pd.factorize(start << 20 | end)  # calendar arithmetic is slow, and pairs repeat
    start, end = pairs >> 20, pairs & (1 << 20) - 1
    whole = month_of(end) - month_of(start)
    whole -= add_months(start, whole) > end
    last, following = add_months(start, whole), add_months(start, whole + 1)
    return (whole + (end - last) / (following - last))[rows]


def day_at_age(start: Ints, age: Floats) -> Ints:
    whole = np.floor(age).astype(np.int64)
    last, following = add_months(start, whole), add_months(start, whole + 1)
    return last + np.floor((age - whole) * (following - last) + 1e-6).astype(np.int64)
