from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from roadrisk import resources
from roadrisk.curves import example, model
from roadrisk.curves.classes import agreement
from roadrisk.curves.failure import assess
from roadrisk.curves.recognition import entry_features, train_recogniser
from roadrisk.curves.scoring import score_passes
from roadrisk.curves.settings import Limits, Modelling
from roadrisk.errors import InputError
from tests.curves.driving import as_passes, bend_of, passes
from tests.helpers import as_json


@pytest.fixture(scope="module")
def trained():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(model, "REPLICATES", 5)
        bend = bend_of(pd.read_csv(resources.BEND), pd.read_csv(resources.BEND_CENTRE_LINE))
        modelled = model.model_bend(bend, Modelling(simulations=5000))
    return assess(modelled, Limits()), train_recogniser(modelled)


def test_the_four_styles_are_found_and_fresh_passes_are_recognised_about_as_often_as_claimed(trained):
    assessment, recogniser = trained
    assert agreement(assessment.model.labels, example.true_styles()) > 0.95
    rng, styles = np.random.default_rng(1), np.arange(120) % 4
    fresh = example.as_file({str(n): example.drive(example.STYLES[style], rng) for n, style in enumerate(styles)})
    scores = score_passes(assessment, recogniser, as_passes(fresh))
    right = np.mean([score.risk_class.number for score in scores] == styles + 1)
    assert right == approx(recogniser.accuracy, abs=0.06)
    assert np.mean([score.confidence for score in scores if not score.unlike]) == approx(right, abs=0.06)
    assert np.mean([score.unlike for score in scores]) < 0.03
    assert np.mean([score.severity > 1 for score in scores]) == approx(0.15, abs=0.08)


def test_recognition_sees_nothing_past_the_entry_zone(trained):
    _, recogniser = trained
    entry, recording = recogniser.entry, trained[0].model.bend.recordings[0]
    past = entry.line.follow(recording.points)[0] > entry.stations[-1]
    swerve = np.where(past, 3j * np.sin(np.cumsum(past) / 5) ** 2, 0) * (np.cumsum(past) > 1)
    changed = replace(recording, points=recording.points + swerve, speed=np.where(past, 40, recording.speed))
    for other in (changed, recording.part(~past)):
        np.testing.assert_array_equal(entry_features(entry, other), entry_features(entry, recording))


def test_accuracy_is_of_passes_not_trained_on(trained):
    """Classes drawn at random can be learnt by heart, but not foretold."""
    modelled = trained[0].model
    shuffled = np.random.default_rng(0).permutation(modelled.labels)
    recogniser = train_recogniser(replace(modelled, labels=shuffled))
    assert recogniser.accuracy < 0.37
    assert recogniser.confusion.sum() == 100 * 70


def test_strangers_are_refused_with_the_reason(trained):
    one = pd.read_csv(resources.NEW_PASSES).query("pass_id == 'new 2'")
    rows = pd.concat([one.assign(pass_id="far", lat=one["lat"] + 0.01), one[:12], one[60:].assign(pass_id="exit")])
    reasons = [score.reason for score in score_passes(*trained, as_passes(rows))]
    assert ["another road" in reasons[0], "too short" in reasons[1], "too short" in reasons[2]] == [True] * 3
    with pytest.raises(InputError, match="latitude and longitude"):
        score_passes(*trained, as_passes(passes(1)))


def test_the_curve_command_on_the_example():
    result = as_json(
        "curve", resources.BEND, "--centre-line", resources.BEND_CENTRE_LINE, "--score", resources.NEW_PASSES
    )
    assert (result["passes"], len(result["classes"]), result["simulated"]) == (232, 4, True)
    assert set(result["failure"]) == {"offset", "acceleration", "any"}
    scores = {score["pass_id"]: score for score in result["scores"]}
    assert [scores[name]["class"][-1] for name in ("new 1", "new 2", "new 3", "new 4", "entry only")] == list("12344")
    last = scores["new 4"]
    assert last["probability"] == result["classes"][3]["failure"]["any"]["probability"]
    assert last["risk"] == approx(last["probability"] * last["severity"])
    assert scores["much too fast"]["unlike"]
    assert "other direction" in scores["wrong way"]["refused"]
