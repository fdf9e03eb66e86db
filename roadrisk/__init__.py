"""Lifetimes of road markings. The names below are the whole public Python interface."""

from roadrisk.errors import InputError
from roadrisk.lifetimes.fit import WeibullFit, fit_weibull

__all__ = ["InputError", "WeibullFit", "fit_weibull"]
