"""The risk in a bend, in words and tables."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from roadrisk.curves.checks import outlying
from roadrisk.curves.failure import Assessment, Failure
from roadrisk.curves.recognition import Recogniser
from roadrisk.curves.recordings import Refusal
from roadrisk.curves.scoring import Score
from roadrisk.curves.settings import ACCELERATION, OFFSET, SPEED, Limits
from roadrisk.views.words import Headline, counted, figure, listed, percent, rounded

CRITERIA = {"offset": "Lateral offset", "acceleration": "Lateral acceleration", "heading": "Heading", "any": "Any"}
UNITS = ("m", "m/s²", "°", "km/h")
METHODS = {"kmeans": "k-means", "mean_shift": "Mean shift", "som": "Self-organising map"}
PROCESSES = {"measured": "Measured covariance", "stationary": "Stationary, as in the thesis"}
RISKS = {"CC1": "low", "CC2": "moderate", "CC3": "high"}
SMALLEST = 1e-4  # under this, a probability is only the model's guess


def chance(probability: float) -> str:
    if probability < SMALLEST:
        return f"under {SMALLEST:.2%}"
    return percent(probability) if probability >= 0.1 else f"{figure(100 * probability, 2)}%"


def chance_range(interval: tuple[float, float]) -> str:
    return " to ".join("0%" if end < SMALLEST else chance(end) for end in interval)


def _limit_words(limits: Limits) -> str:
    named = [f"strays over {limits.offset:g} m", f"exceeds {limits.acceleration:g} m/s²"]
    return " or ".join([*named, f"points over {limits.heading:g}° off the lane"] if limits.heading else named)


def v85(assessment: Assessment) -> np.ndarray:
    """In km/h, at each station."""
    return 3.6 * np.quantile(assessment.model.bend.values[:, SPEED], 0.85, axis=0)


def risk_sentence(assessment: Assessment) -> str:
    failure, worst = assessment.failure["any"], assessment.classes[-1]
    sentence = (
        f"The chance that a pass {_limit_words(assessment.limits)} is {chance(failure.probability)} "
        f"(95% range {chance_range(failure.interval)})."
    )
    if len(assessment.classes) > 1 and worst.driving.model and worst.failure["any"].probability >= SMALLEST:
        share, own = percent(len(worst.driving.members) / failure.passes), chance(worst.failure["any"].probability)
        sentence += f" For the riskiest class ({share} of passes) it is {own}."
    return sentence


def where_sentence(assessment: Assessment) -> str:
    bend = assessment.model.bend
    strain = (np.abs(bend.values[:, :SPEED]) / assessment.limits.values[:, None]).max(axis=1)
    failed = strain.max(axis=1) > 1
    counts = failed if failed.sum() >= 3 else strain.max(axis=1) >= np.quantile(strain.max(axis=1), 0.9)
    start, end = np.quantile(bend.lane.distance[strain[counts].argmax(axis=1)], [0.1, 0.9])
    where = f"{start:.0f}" if end - start < 1 else f"{start:.0f} to {end:.0f}"
    length = bend.lane.distance[-1]
    if failed.sum() >= 3:
        return f"Passes that go over a limit are mostly at their worst {where} m into the bend, of {length:.0f} m."
    return f"Passes come nearest a limit {where} m into the bend, of {length:.0f} m."


def risk_figures(assessment: Assessment) -> list[Headline]:
    failure, limits = assessment.failure["any"], assessment.limits
    grades = dict.fromkeys(limits.consequence_class(value) for value in failure.interval)
    grade, speeds = limits.consequence_class(failure.probability), v85(assessment)
    return [
        ("Failure probability", chance(failure.probability), f"95% range {chance_range(failure.interval)}"),
        ("Observed", f"{failure.failed} of {failure.passes}", f"95% range {chance_range(failure.observed_interval)}"),
        (
            "Consequence class",
            f"{grade}, {RISKS[grade]}",
            " to ".join(grades) + " in that range" if len(grades) > 1 else "on our own cut-offs",
        ),
        ("85th-percentile speed", f"{speeds[0]:.0f} km/h", f"on entry; {speeds.min():.0f} at the slowest"),
    ]


def curve_doubts(assessment: Assessment) -> list[str]:
    model, doubts = assessment.model, []
    bend, count = model.bend, len(model.labels)
    if bend.refusals:
        doubts.append(f"Not used: {_passes([refusal.name for refusal in bend.refusals])}. The list of passes says why.")
    if len(model.classes) < model.modelling.classes and model.modelling.method != "mean_shift":
        doubts.append(
            f"The passes ({count}) are too few, or too alike, for {model.modelling.classes} classes, "
            f"so they form {len(model.classes)}."
        )
    if small := [str(own.number) for own in assessment.classes if own.driving.model is None]:
        doubts.append(f"Too few passes for a model in class {listed(small)}, whose probability is the observed share.")
    if len(odd := np.flatnonzero(outlying(model))):
        doubts.append(
            f"Far from the others, and kept in every figure: {_passes([bend.recordings[n].name for n in odd])}."
        )
    if off := [CRITERIA[key].lower() for key, failure in assessment.failure.items() if not failure.agrees]:
        doubts.append(f"The model and the observed share disagree for: {listed(off)}. Trust the observed share.")
    if count > 1 and assessment.failure["any"].probability < 1 / count:
        doubts.append(f"A probability under 1 in {count} is an extrapolation from these {count} passes.")
    return [*bend.doubts, *doubts]


def _passes(names: list[str]) -> str:
    shown = names if len(names) <= 5 else [*names[:4], f"{len(names) - 4} more"]
    return f"pass{'es' * (len(names) > 1)} {listed(shown)}"


def _index(failure: Failure) -> str:
    probability = failure.probability
    return (
        "over 3.7" if probability < SMALLEST else "under −3.7" if probability > 1 - SMALLEST else f"{failure.index:.2f}"
    )


def failure_table(assessment: Assessment, criterion: str | None = None) -> pd.DataFrame:
    groups = {"Whole bend": assessment.failure} | {own.name: own.failure for own in assessment.classes}
    return pd.DataFrame(
        {
            "Passes": name,
            "Criterion": CRITERIA[key],
            "Probability": chance(failure.probability),
            "95% range": chance_range(failure.interval),
            "Index β": _index(failure),
            "Observed": f"{failure.failed} of {failure.passes}",
            "Its 95% range": chance_range(failure.observed_interval),
        }
        for name, failures in groups.items()
        for key, failure in failures.items()
        if criterion in (None, key)
    )


def class_table(assessment: Assessment) -> pd.DataFrame:
    bend = assessment.model.bend
    return pd.DataFrame(
        {
            "Class": own.number,
            "Passes": len(own.driving.members),
            "Mean speed (km/h)": round(3.6 * bend.values[own.driving.members, SPEED].mean()),
            "Usual peak offset (m)": np.median(bend.peaks[own.driving.members, OFFSET]).round(2),
            "Usual peak acceleration (m/s²)": (peak := np.median(bend.peaks[own.driving.members, ACCELERATION])).round(
                1
            ),
            "Driving": "calm" if peak < 4 else "brisk" if peak <= 6 else "dangerous",
            "Consequence": assessment.limits.consequence_class(own.failure["any"].probability),
        }
        for own in assessment.classes
    )


def pass_table(assessment: Assessment) -> pd.DataFrame:
    """Those not used come first, then the outlying ones."""
    bend, odd = assessment.model.bend, outlying(assessment.model)
    over = np.count_nonzero(bend.peaks > assessment.limits.values, axis=1) > 0
    used = pd.DataFrame(
        {
            "Pass": [recording.name for recording in bend.recordings],
            "Class": assessment.numbers,
            "Mean speed (km/h)": (3.6 * bend.values[:, SPEED].mean(axis=1)).round(),
            "Peak offset (m)": bend.peaks[:, OFFSET].round(2),
            "Peak acceleration (m/s²)": bend.peaks[:, ACCELERATION].round(2),
            "Remark": [
                ", ".join(["outlying"] * bool(far) + ["over a limit"] * bool(failed))
                for far, failed in zip(odd, over, strict=True)
            ],
        }
    ).iloc[np.lexsort((~over, ~odd))]
    refused = pd.DataFrame({"Pass": own.name, "Remark": f"Not used. {own.reason}"} for own in bend.refusals)
    return pd.concat([refused, used], ignore_index=True)[used.columns]


def ranking_table(assessments: Sequence[Assessment]) -> pd.DataFrame:
    ranked = sorted(assessments, key=lambda own: -own.failure["any"].probability)
    return pd.DataFrame(
        {
            "Rank": rank,
            "Bend": own.model.bend.name + " (simulated)" * own.model.bend.simulated,
            "Passes": own.failure["any"].passes,
            "Probability": chance(own.failure["any"].probability),
            "95% range": chance_range(own.failure["any"].interval),
            "Observed": own.failure["any"].failed,
            "Consequence": own.limits.consequence_class(own.failure["any"].probability),
        }
        for rank, own in enumerate(ranked, start=1)
    )


def recognition_sentence(recogniser: Recogniser | None) -> str:
    if recogniser is None:
        return "The passes have too few positions near the entry for a class to be told from it."
    if recogniser.accuracy is None:
        return "There is one class, so there is nothing to recognise."
    commonest = recogniser.confusion.sum(axis=1).max() / recogniser.confusion.sum()
    return (
        f"From the first {recogniser.entry.distance[-1]:.0f} m of the bend, {percent(recogniser.accuracy)} of passes "
        f"held out from training get their right class; always naming the commonest would get {percent(commonest)}."
    )


def confusion_table(assessment: Assessment, recogniser: Recogniser) -> pd.DataFrame:
    order = [own.label for own in assessment.classes]
    counts = recogniser.confusion[np.ix_(order, order)]
    shares = (100 * counts / np.maximum(counts.sum(axis=1, keepdims=True), 1)).round(1)
    names = [f"Taken for {own.number} (%)" for own in assessment.classes]
    return (
        pd.DataFrame(shares, columns=names)
        .set_axis([own.name for own in assessment.classes])
        .reset_index(names="True class")
    )


def verdict(score: Score, limits: Limits) -> str:
    grade = RISKS[limits.consequence_class(score.risk)]
    if score.unlike:
        words = "Unlike any class: do not rely on these figures."
    elif score.confidence is not None and score.confidence < 0.7:
        words = f"Its entry suggests {grade} risk, but the class is unsure."
    else:
        words = f"Its entry suggests {grade} risk."
    return f"It went over a limit. {words}" if score.exceeded else words


def score_table(scores: Sequence[Score | Refusal], limits: Limits) -> pd.DataFrame:
    rows = [
        {"Pass": score.name, "Verdict": f"Refused. {score.reason}"}
        if isinstance(score, Refusal)
        else {
            "Pass": score.name,
            "Class": score.risk_class.number,
            "Sure (%)": np.nan if score.confidence is None else min(round(100 * score.confidence), 99),
            "Failure probability": round(score.probability, 4),
            "Severity": round(score.severity, 2),
            "Risk": round(score.risk, 4),
            "Verdict": verdict(score, limits),
        }
        for score in scores
    ]
    return pd.DataFrame(
        rows, columns=["Pass", "Class", "Sure (%)", "Failure probability", "Severity", "Risk", "Verdict"]
    )


def score_sentence(scores: Sequence[Score | Refusal], limits: Limits) -> str:
    scored = [score for score in scores if isinstance(score, Score)]
    high = sum(limits.consequence_class(score.risk) == "CC3" and not score.unlike for score in scored)
    unlike, refused = sum(score.unlike for score in scored), len(scores) - len(scored)
    parts = [
        f"{high} at high risk",
        *[f"{unlike} unlike any class"] * bool(unlike),
        *[f"{refused} refused"] * bool(refused),
    ]
    return f"Of {counted(len(scores), 'new pass', 'new passes')}: {listed(parts)}."


def score_figures(score: Score) -> list[Headline]:
    sure = "" if score.confidence is None else f"{percent(min(score.confidence, 0.99))} sure"
    return [
        ("Class", str(score.risk_class.number), "only the nearest" if score.unlike else sure),
        (
            "Its failure probability",
            chance(score.probability),
            f"95% range {chance_range(score.risk_class.failure['any'].interval)}",
        ),
        ("Severity", f"{score.severity:.2f}", f"{3.6 * score.speed:.0f} km/h on entry"),
        (
            "Risk",
            f"{rounded(score.risk, 2):g}" if score.risk >= SMALLEST else f"under {SMALLEST}",
            "probability × severity",
        ),
    ]


def methods_table(compared: pd.DataFrame) -> pd.DataFrame:
    table = compared.assign(method=compared["method"].map(METHODS), separability=compared["separability"].round(2))
    return table.sort_values("separability", ascending=False).rename(columns=str.capitalize)


def process_sentence(assessment: Assessment) -> str:
    model = assessment.model
    better = min(model.misfits, key=model.misfits.__getitem__)
    apart = listed(f"{value:.2f} for “{PROCESSES[name].lower()}”" for name, value in model.misfits.items())
    why = (
        "agrees better with the observed peaks"
        if model.process == better
        else "you chose, though the other agrees better"
    )
    return f"The model in use is “{PROCESSES[model.process].lower()}”, which {why}. The distances are {apart}."


def agreement_sentence(assessment: Assessment) -> str:
    compared = [
        failure
        for failures in (assessment.failure, *(own.failure for own in assessment.classes if own.driving.model))
        for failure in failures.values()
    ]
    agreeing = sum(failure.agrees for failure in compared)
    return f"{agreeing} of {len(compared)} modelled probabilities agree with the observed shares, within their ranges."


def stationarity_sentence(probability: float) -> str:
    found = (
        "changes along the bend, against what the stationary model supposes"
        if probability <= 0.05
        else "is steady along the bend"
    )
    return f"Stationarity, against 99 surrogates: the way passes vary {found} (p = {probability:.2f})."
