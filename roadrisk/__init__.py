"""Lifetimes of road markings. The names below are the whole public Python interface."""

from typing import TYPE_CHECKING, Any

from roadrisk.errors import InputError

if TYPE_CHECKING:
    from roadrisk.lifetimes.fit import WeibullFit, fit_weibull

__all__ = ["InputError", "WeibullFit", "fit_weibull"]


def __getattr__(name: str) -> Any:
    """NumPy and SciPy wait until they are needed, so that the dashboard's server is up first."""
    if name not in __all__:
        raise AttributeError(f"module 'roadrisk' has no attribute {name!r}")
    from roadrisk.lifetimes import fit

    return getattr(fit, name)
