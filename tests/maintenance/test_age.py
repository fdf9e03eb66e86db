import numpy as np
import pandas as pd
import pytest
from pytest import approx
from scipy import integrate, optimize

from roadrisk import resources
from roadrisk.errors import InputError
from roadrisk.lifetimes.weibull import mean_life
from roadrisk.maintenance.age import best_age, find_ages
from roadrisk.maintenance.schedule import Round, Schedule
from roadrisk.maintenance.simulation import simulate
from roadrisk.maintenance.system import Component, System
from tests.helpers import INF, cluster_one


def one(scale, shape, cp=750, cc=3000, repair="replace", age=None):
    return System((Component("line", scale, shape, cp, cc, age),), 0, repair)


def test_najehs_ages_come_from_a_failure_cost_of_four_times_and_not_three():
    rows = pd.read_csv(resources.NAJEH_STUDY)
    scale, shape, printed = rows[["scale", "shape", "Printed age"]].to_numpy().T
    ages = best_age(scale, shape, 750, 3000, "replace")
    steep = shape > 1.15
    assert (len(ages), steep.sum(), (ages.round() == printed).sum()) == (25, 20, 19)
    assert ages[steep & (ages.round() != printed)] == approx([13.49], abs=0.005)
    assert list(printed[~steep]) == list(mean_life(scale, shape)[~steep].round())
    assert ages[:3] == approx([11.13, 12.11, 18.98], abs=0.005)
    assert mean_life(14.45, 1.14) == approx(13.8, abs=0.05)
    assert (best_age(scale, shape, 750, 2250, "replace").round() == printed).sum() < 5


@pytest.mark.parametrize("repair", ["replace", "minimal"])
@pytest.mark.parametrize(("shape", "cc"), [(1.2, 3000), (2, 100), (2, 1e6), (7, 3000), (60, 3000)])
def test_the_best_age_equals_a_numerical_search(shape, cc, repair):
    def rate(age):
        if repair == "minimal":
            return (750 + cc * (age / 20) ** shape) / age
        length = integrate.quad(lambda t: np.exp(-((t / 20) ** shape)), 0, age, epsabs=1e-13)[0]
        return (750 + cc * (1 - np.exp(-((age / 20) ** shape)))) / length

    ages, grid = find_ages(one(20, shape, cc=cc, repair=repair)), np.geomspace(0.1, 400, 200)
    near = grid[np.argmin([rate(age) for age in grid])]
    found = optimize.minimize_scalar(rate, bounds=(near / 1.05, near * 1.05), options={"xatol": 1e-9})
    assert [ages.best_rate[0], rate(ages.best[0])] == approx([found.fun] * 2, rel=1e-8)


@pytest.mark.parametrize("repair", ["replace", "minimal"])
@pytest.mark.parametrize(("shape", "cc"), [(1, 3000), (0.64, 3000), (2, 0)])
def test_with_no_best_age_a_line_is_repainted_on_failure(shape, cc, repair):
    ages = find_ages(one(20, shape, cc=cc, repair=repair))
    assert (ages.best[0], ages.worth_planning[0]) == (INF, False)
    assert ages.rate[0] == approx((750 + cc) / mean_life(20, shape))


@pytest.mark.parametrize("shape", [1.14, 1.01, 1.001])
def test_a_far_off_best_age_is_given_but_not_worth_planning(shape):
    ages = find_ages(one(14.89, shape))
    assert 30 < ages.best[0] < INF
    assert (ages.worth_planning[0], ages.planned[0]) == (False, INF)


def test_a_typed_age_is_planned_and_costed():
    ages = find_ages(one(20, 1, age=12, repair="minimal"))
    assert (ages.planned[0], ages.rate[0]) == approx((12, 750 / 12 + 3000 / 20))


def played(scale, shape, repair, period, by_calendar, months=400_000):
    """Cost a month of one long history, event by event."""
    rng, cost, now, laid, visit, age = np.random.default_rng(0), 0, 0, 0, period, 0
    while now < months:
        age = scale * ((age / scale) ** shape + rng.exponential()) ** (1 / shape)
        if laid + age >= visit:
            now, cost = visit, cost + 750
            laid, age, visit = now, 0, now + period
        elif repair == "minimal":
            cost += 3000
        else:
            now, cost = laid + age, cost + 3750
            laid, age, visit = now, 0, visit if by_calendar else now + period
    return cost / now


@pytest.mark.parametrize("repair", ["replace", "minimal"])
def test_simulation_confirms_each_models_cost_rate(repair):
    system = one(21.84, 2.01, repair=repair)
    ages = find_ages(system)
    assert played(21.84, 2.01, repair, ages.best[0], False) == approx(ages.rate[0], rel=0.015)
    assert simulate(system, Schedule(tuple(ages.best))).cost(system) == approx(ages.rate[0], rel=2e-4)
    by_calendar = simulate(system, Schedule((INF,), (Round((25.0,), ((0,),)),))).cost(system)
    assert by_calendar == approx(played(21.84, 2.01, repair, 25, True), rel=0.015)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: cluster_one(setup=800), "above its preventive cost"),
        (lambda: cluster_one(setup=-1), "0 or more"),
        (lambda: one(20, 2, cc=-5), "0 or more"),
        (lambda: one(20, 2, cp=0), "more than 0"),
        (lambda: one(20, 2, age=1e4), "far from its lifetime"),
    ],
)
def test_unsound_figures_are_refused(make, words):
    with pytest.raises(InputError, match=words):
        make()
