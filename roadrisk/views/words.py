"""Numbers as a manager reads them: no more digits than the data can bear."""

import datetime
import math
from collections.abc import Callable, Iterable

SIMULATED = "Simulated data"
Headline = tuple[str, str, str]  # a figure's name, its value with the unit, and a remark


def figure(value: float, digits: int = 3) -> str:
    if not math.isfinite(value) or abs(value) >= 1e9:
        return "∞" if value > 0 else "–"
    if value and abs(value) < 1e-6:
        return f"{value:.1e}"
    places = digits - 1 - math.floor(math.log10(abs(value))) if value else 0
    return f"{value:,.{max(places, 0)}f}"


def rounded(value: float | None, digits: int = 3) -> float:
    """The number that `figure` shows, for a table cell."""
    if value is None or math.isnan(value):
        return math.nan
    return float(round(value)) if 10**digits <= abs(value) < math.inf else float(f"{value:.{digits}g}")


def duration(value: float) -> str:
    return figure(value, 2 if value < 10 else 3)


def span(interval: tuple[float, float], write: Callable[[float], str] = duration) -> str:
    return f"{write(interval[0])} to {write(interval[1])}"


def campaign_date(name: str) -> str:
    """2024-09-20 as 20 September 2024; a bare year stays as it is."""
    return name if name.isdigit() else f"{datetime.date.fromisoformat(name):%d %B %Y}".lstrip("0")


def money(amount: float, currency: str) -> str:
    """To three digits: these are estimates."""
    near = float(f"{amount:.3g}")
    return f"{near:,.{2 if 0 < abs(near) < 10 else 0}f} {currency}".strip()


def percent(share: float) -> str:
    """Never 0% or 100% unless it is exactly so."""
    if 0 < share < 0.005:
        return "under 1%"
    return "over 99%" if 0.995 <= share < 1 else f"{share:.0%}"


def counted(count: float, one: str, many: str | None = None) -> str:
    return f"{count:,.0f} {one if count == 1 else many or one + 's'}"


def listed(items: Iterable[str]) -> str:
    *first, last = items
    return f"{', '.join(first)} and {last}" if first else last


def p_value(value: float) -> str:
    return f"{value:.3f}" if value < 0.1 else f"{value:.2f}"
