"""Goodness of fit in words and tables."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from roadrisk.lifetimes.goodness import Goodness
from roadrisk.lifetimes.summary import Summary
from roadrisk.views.words import Headline, counted, p_value, rounded

TESTS = {
    "likelihood_ratio": "Likelihood ratio (gives the verdict)",
    "r2": "R² on Weibull paper",
    "r2_ejg": "Evans–Johnson–Green R²",
    "ks": "Kolmogorov–Smirnov",
    "ad": "Anderson–Darling",
    "msf": "Mann–Scheuer–Fertig",
    "ts": "Tiku–Singh",
}
# A short verdict, and what it means for the manager.
VERDICTS = {
    "fits": (
        "One Weibull law fits these lifetimes.",
        "The gaps between observed and expected failures are no larger than chance gives.",
    ),
    "doubtful": (
        "It is doubtful whether one Weibull law fits these lifetimes.",
        "The gaps are too large for independent segments, but neighbours that wear together could explain them. "
        "Take the figures as approximate.",
    ),
    "rejected": (
        "One Weibull law does not fit these lifetimes.",
        "They may mix stretches that wear differently. Take the mean life and its range as rough, and B10 as "
        "rougher still; the model-free curve shows what was observed.",
    ),
    "too_few_inspections": (
        "Too few inspections to test the fit.",
        "A Weibull law can match almost any counts in so few intervals. A test needs inspections at three ages.",
    ),
    "no_schedule": (
        "The fit cannot be tested from this table.",
        "Its intervals overlap or are exact ages, so it does not say when each marking was inspected. "
        "The statistics are given without p-values.",
    ),
    "no_estimate": ("There is no fit to test.", ""),
}


def verdict_sentence(goodness: Goodness) -> str:
    return " ".join(VERDICTS[goodness.verdict]).strip()


def goodness_figures(summary: Summary, goodness: Goodness) -> list[Headline]:
    figures = [("Lifetimes tested", f"{summary.sample.size:,.0f}", f"{summary.sample.failures:,.0f} ended in failure")]
    if (ratio := goodness.tests["likelihood_ratio"].p_value) is None:
        return figures
    if goodness.correlated_p_value is None:
        chance = ("p-value behind the verdict", p_value(ratio), "under 0.05 rejects the law")
    else:
        chance = ("p-value, allowing for neighbours", p_value(goodness.correlated_p_value), f"{p_value(ratio)} without")
    classic = [test for key, test in goodness.tests.items() if key != "likelihood_ratio" and test.p_value is not None]
    rejecting = f"{sum(test.rejects for test in classic)} of {len(classic)}"
    return [chance, ("Classic tests that reject", rejecting, "at the 5% level"), *figures]


def verdicts_table(tested: Mapping[str, Goodness | None]) -> pd.DataFrame:
    verdicts = [VERDICTS[goodness.verdict if goodness else "no_estimate"][0] for goodness in tested.values()]
    return pd.DataFrame({"Fit": list(tested), "Verdict": verdicts})


def tests_table(goodness: Goodness) -> pd.DataFrame:
    outcomes = [goodness.tests[key] for key in TESTS]
    return pd.DataFrame(
        {
            "Test": list(TESTS.values()),
            "Statistic": [rounded(outcome.statistic, 4) for outcome in outcomes],
            "p-value": [np.nan if outcome.p_value is None else round(outcome.p_value, 3) for outcome in outcomes],
            "At the 5% level": [
                "not tested" if outcome.p_value is None else "rejects" if outcome.rejects else "does not reject"
                for outcome in outcomes
            ],
        }
    )


def bootstrap_sentence(goodness: Goodness) -> str:
    """How the p-values were got; empty if there are none."""
    if not goodness.replicates:
        return ""
    parts = [f"The p-values come from {counted(goodness.replicates, 'simulated sample')}, inspected like the real one."]
    if goodness.left_out:
        parts.append(f"Another {goodness.left_out:,} had no estimate and were left out.")
    parts.append("They take the lifetimes as independent: neighbours that wear together make every test too eager.")
    if goodness.correlated_p_value is not None:
        parts.append(
            f"Allowing for that, the likelihood ratio's p-value is {p_value(goodness.correlated_p_value)}, "
            "and the verdict uses both."
        )
    if goodness.pooled_within:
        parts.append(f"For the tests, inspection ages were pooled in {goodness.pooled_within:g}-month steps.")
    return " ".join(parts)


def counts_table(goodness: Goodness, unit: str = "months") -> pd.DataFrame | None:
    """Failures observed and expected, by the age of the inspection that found them."""
    counts = goodness.counts
    if counts is None:
        return None
    if len(counts) > 12:  # too many bars to read
        step = max(6, np.ceil(counts["age"][np.isfinite(counts["age"])].max() / 72) * 6)
        counts = counts.groupby(np.ceil(counts["age"] / step) * step)[["observed", "expected"]].sum().reset_index()
        names = [f"{age - step:g}–{age:g}" for age in counts["age"]]
    else:
        names = [f"{age:.4g}" for age in counts["age"]]
    return pd.DataFrame(
        {
            f"Found failed at ({unit})": np.where(np.isinf(counts["age"]), "still good", names),
            "Observed": counts["observed"].astype(int),
            "Expected": counts["expected"].round(1),
        }
    )
