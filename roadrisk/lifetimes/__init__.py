"""Censored Weibull lifetimes: fits, intervals and goodness of fit. Knows nothing of roads."""
