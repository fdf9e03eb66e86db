import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import optimize, stats

from roadrisk import resources
from roadrisk.lifetimes.inspections import compare_inspections
from roadrisk.lifetimes.mixtures import rank_mixtures
from roadrisk.lifetimes.summary import summarise
from tests.helpers import RN4_COUNTS, RN4_LOWER, RN4_UPPER, as_json, censor, table

EVERY_SIX = np.arange(6, 73, 6)


def ranked(lives, inspections=EVERY_SIX):
    return {own.model: own for own in rank_mixtures(summarise(table(*censor(lives, inspections))))}


def test_the_reference_value_on_the_rn4():
    best, one = rank_mixtures(summarise(table(RN4_LOWER, RN4_UPPER, RN4_COUNTS)))  # too few ages for two Weibulls
    assert (best.model, one.model) == ("long_lived", "one_weibull")
    assert best.log_likelihood == pytest.approx(-89.355, abs=5e-4)
    assert [*best.shares, *best.scales, *best.shapes] == pytest.approx([0.767, 22.854, 3.958], abs=2e-3)
    assert as_json("lifetimes", resources.RN4_STUDY)["mixtures"][0]["bic"] == pytest.approx(best.bic)


@settings(max_examples=10)
@given(st.integers(0, 10**6), st.floats(0.1, 0.9), st.floats(20, 150), st.integers(40, 600))
def test_the_likelihood_never_falls(seed, share, longer, size):
    rng = np.random.default_rng(seed)
    found = ranked(np.where(rng.random(size) < share, 14, longer) * rng.weibull(rng.uniform(1, 4), size))
    assert max(len(own.climb) for own in found.values()) > 1 or len(found) == 1
    for own in found.values():
        assert np.diff(own.climb, prepend=own.climb[0]).min() >= -1e-9


def test_two_weibulls_are_recovered_and_match_a_direct_search():
    rng = np.random.default_rng(1)
    lives = np.where(rng.random(4000) < 0.3, 12 * rng.weibull(3, 4000), 45 * rng.weibull(4, 4000))
    found, (lower, upper) = ranked(lives), censor(lives, EVERY_SIX)
    best = found["two_weibulls"]
    assert next(iter(found)) == "two_weibulls"
    assert [best.shares[0], *best.scales, *best.shapes] == pytest.approx([0.3, 12, 45, 3, 4], rel=0.08)

    def loss(x):
        failed = [x[0] * stats.weibull_min.cdf(at, x[3], 0, x[1]) for at in (lower, upper)]
        later = [(1 - x[0]) * stats.weibull_min.cdf(at, x[4], 0, x[2]) for at in (lower, upper)]
        return -np.log(failed[1] + later[1] - failed[0] - later[0]).sum()

    direct = optimize.minimize(loss, [0.3, 12, 45, 3, 4], method="Nelder-Mead")
    assert best.log_likelihood == pytest.approx(-direct.fun, abs=0.02)


def test_one_weibull_wins_where_it_is_true():
    assert next(iter(ranked(30 * np.random.default_rng(2).weibull(2, 500)))) == "one_weibull"


def test_inspecting_more_often_against_closed_forms():
    lives = 20 * np.random.default_rng(3).weibull(2, 900)
    options = compare_inspections(summarise(table(*censor(lives, EVERY_SIX))))
    assert [own.unseen for own in options] == pytest.approx([6, 3, 1.5], rel=0.02)
    # Sheppard: rounding to a step h adds h²/12 to the variance.
    expected = [1.96 * np.sqrt((lives.var() + every**2 / 12) / 900) for every in (12, 6, 3)]
    assert [own.precision for own in options] == pytest.approx(expected, rel=0.1)
    assert options[0].precision > options[2].precision
