"""`fit_weibull` and its result."""

from dataclasses import dataclass, field
from typing import Literal

from numpy.typing import ArrayLike

from roadrisk.errors import InputError
from roadrisk.language import _
from roadrisk.lifetimes.confidence import Interval, likelihood_region
from roadrisk.lifetimes.em import run_em
from roadrisk.lifetimes.likelihood import log_likelihood, maximise
from roadrisk.lifetimes.sample import REASONS, Sample, collapse, obstacles

Method = Literal["mle", "em"]


@dataclass(frozen=True)
class WeibullFit:
    """A fitted W(scale, shape), or the reason why there is none.

    `status` is "ok" or "no_estimate". With no estimate, `reason` says why and the numbers are None.
    `log_likelihood` is that of the censored data at the fitted law, for either method.
    """

    method: Method
    status: str
    reason: str | None
    scale: float | None
    shape: float | None
    log_likelihood: float | None
    iterations: int | None
    _sample: Sample = field(repr=False, compare=False)

    def intervals(self, level: float = 0.95) -> dict[str, Interval] | None:
        """Likelihood-ratio intervals for scale, shape, mean_life, b10 and median.

        They suppose independent lifetimes. None with no estimate, and for EM, whose bias they ignore.
        """
        if not 0 < level < 1:
            raise InputError(_("level must lie between 0 and 1, such as 0.95."))
        if self.method == "em" or self.scale is None or self.shape is None:
            return None
        return likelihood_region(self._sample, self.scale, self.shape, level).intervals()


def fit_weibull(
    lower: ArrayLike, upper: ArrayLike, counts: ArrayLike | None = None, method: Method = "mle"
) -> WeibullFit:
    """Fit R(t) = exp(−(t/scale)^shape) to lifetimes known to lie in (lower, upper].

    A lower bound of 0 is left-censored, an upper bound of infinity is right-censored, and equal
    bounds are an exact failure. `counts` says how many lifetimes each row stands for. `method` is
    "mle" for maximum likelihood, or "em" for the method of Redondin et al. (2018), "Alternative
    Weibull analysis for road markings: an EM approach". Malformed input raises `InputError`.

    >>> fit = fit_weibull([0, 6, 18, 30, 42], [6, 18, 30, 42, float("inf")], [2, 13, 39, 2, 17])
    >>> round(fit.scale, 2), round(fit.shape, 2)
    (32.06, 1.95)
    >>> fit_weibull([6, 18], [18, 30]).status
    'no_estimate'
    """
    if method not in ("mle", "em"):
        raise InputError(_('method must be "mle" or "em", not {method}.', method=repr(method)))
    return fit_sample(collapse(lower, upper, counts), method)


def fit_sample(sample: Sample, method: Method) -> WeibullFit:
    data = sample.lower, sample.upper, sample.counts[None]
    fits = maximise(*data) if method == "mle" else run_em(*data)
    if not fits.iterations[0] or not fits.shape[0] > 0:
        reason = _(REASONS[str(obstacles(*data)[0]) or "unsettled"])
        return WeibullFit(method, "no_estimate", reason, None, None, None, None, sample)
    scale, shape, value = float(fits.scale[0]), float(fits.shape[0]), float(log_likelihood(*data, fits)[0])
    return WeibullFit(method, "ok", None, scale, shape, value, int(fits.iterations[0]), sample)
