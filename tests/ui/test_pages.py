"""The pages' logic, without a browser."""

import datetime

import pytest

from roadrisk import resources
from roadrisk.curves import model
from roadrisk.markings import clusters
from roadrisk.ui.frame import PAGES
from tests.curves.driving import passes
from tests.helpers import CASES, marking
from tests.ui.app import Dashboard

FILES = {
    "sample": resources.SAMPLE_UPLOAD.read_bytes(),
    "one campaign": (CASES / "instrument_run.xls").read_bytes(),
    "awkward names": (CASES / "awkward_names.csv").read_bytes(),
    "one reading": marking([200], laid="2018-03-20").assign(lat=48, lon=3).to_csv(index=False).encode(),
    "no estimate": b"lower,upper,count\n6,18,4\n18,30,5\n",
    "components": b"name,scale,shape,preventive_cost,corrective_cost\na,16,2,750,3000\nb,30,0.8,750,0\n",
    "three passes": passes(3).to_csv(index=False).encode(),
    "exact ages": b"lower,upper\n5,5\n9,9\n14,14\n20,\n",
}


@pytest.mark.parametrize("name", FILES)
def test_every_page_and_tab_runs(name):
    app = Dashboard().upload("file.csv", FILES[name])
    for page in PAGES:
        assert app.open(page).words().strip()
        for tab in [tab.label for tab in app.test.tabs][1:]:
            app.tab(tab)
        assert not app.test.error


def test_a_bad_file_gets_a_message_and_does_not_stop_the_good_one():
    app = Dashboard().upload("good.csv", (CASES / "clean.csv").read_bytes()).upload("bad.csv", b"\xff\0\1\2\0")
    assert "bad.csv" in app.words()
    assert "bad.csv" in app.open("lifetimes").words()
    assert app.figure("Lifetimes observed") == "80"
    assert "Not read yet" not in app.open("data").click("remove bad.csv").words()


def test_an_ambiguous_file_is_asked_about_and_then_read():
    app = Dashboard().upload("a.csv", (CASES / "ambiguous_dates.csv").read_bytes())
    assert "day or the month comes first" in app.words()
    assert "September" in app.set("Dates such as 03/04/2024", "day-first").words()


def test_settings_change_the_results_and_survive_a_change_of_page():
    app = Dashboard().upload("clean.csv", (CASES / "clean.csv").read_bytes())
    before = app.open("lifetimes").figure("Mean life")
    app.open("data").set("Threshold, edge", 200.0).set("Leave campaigns out", ["2021-09-20"])
    assert app.figure("Readings used") == "240"
    assert app.open("clusters").set("Number of clusters", 4).figure("Clusters") == "4"
    assert app.open("lifetimes").figure("Mean life") < before
    assert len(app.widget("Cluster").options) == 5
    assert app.open("data").widget("Threshold, edge").value == 200
    assert app.set("Project", "example").widget("Threshold, edge").value == 150


def test_the_number_of_clusters_does_not_grow_the_tree_again(monkeypatch):
    app = Dashboard().open("clusters")
    monkeypatch.setattr(clusters, "grow_tree", None)
    assert app.set("Number of clusters", 5).figure("Clusters") == "5"


def test_the_rn4_study():
    app = Dashboard().set("Project", "rn4")
    assert "needs inspection campaigns" in app.open("clusters").words()
    assert "One Weibull law does not fit" in app.open("goodness_of_fit").words()
    assert "Simulated" not in app.words()
    app.open("lifetimes").set("Part of the table", "place: Sommesous")
    assert app.test.dataframe[0].value.set_index("Figure").loc["Scale (months)", "EM"] == 41.35


def test_every_fit_gets_a_verdict_on_request():
    app = Dashboard().upload("clean.csv", (CASES / "clean.csv").read_bytes()).open("goodness_of_fit")
    app.test.button[0].click()
    verdicts = app.run().test.dataframe[-1].value
    assert list(verdicts["Fit"][:3]) == ["Whole road, all lines", "Whole road, centre", "Whole road, edge"]
    assert verdicts["Verdict"].str.contains("fit").all()


@pytest.mark.parametrize("page", PAGES)
def test_the_example_is_labelled_as_simulated_and_its_tabs_run(page):
    app = Dashboard().open(page)
    assert "Simulated data" in app.words()
    for tab in [tab.label for tab in app.test.tabs][1:]:
        app.tab(tab)


def test_costs_ages_and_the_floor_change_the_plan():
    app = Dashboard().set("Project", "najeh").open("maintenance")
    assert "centre, edge and median together every 14.0 months" in app.words()
    assert "Grouping lowers reliability" in app.words()
    assert "70%" <= app.set("Reliability floor", 70).figure("Lowest reliability, this plan") < "75%"
    assert "the tables of best ages and groups ignore it" in app.words()
    app.set("Reliability floor", 0).set("Currency", "$").set("Set-up per site", 0.0)
    assert app.figure("Saved by grouping, a year") == "0 $"
    app.tab("Best ages").widget("Your own age for edge").set_value(20.0)
    assert "centre at 11.1 months; edge at 20.0 months" in app.tab("Best ages").words()
    assert "above its preventive cost" in app.set("Set-up per site", 900.0).words()
    app.set("Set-up per site", 250.0).set("Solver", "genetic").tab("What to group")
    assert "convergence" in [chart.key for chart in app.test.get("plotly_chart")]


def test_the_plan_says_which_fit_it_rests_on_and_that_costs_are_examples():
    app = Dashboard().open("maintenance")
    assert "did not foretell later lifetimes" in app.words()
    assert "still examples" in app.words()
    assert "as you chose" in app.set("Fit to plan on", "cluster").words()


def test_limits_move_without_simulating_again(monkeypatch):
    app = Dashboard().open("curve_risk")
    monkeypatch.setattr(model, "fit_process", None)
    assert app.figure("Consequence class").startswith("CC2")
    assert app.set("Acceleration limit", 4.0).figure("Consequence class").startswith("CC3")
    assert app.set("CC3 begins at", 90.0).figure("Consequence class").startswith("CC2")


def test_several_bends_are_ranked():
    rows = passes(4)
    faster = rows.assign(time=rows["time"] / 1.6)
    app = Dashboard().upload("gentle.csv", rows.to_csv().encode()).upload("sharp.csv", faster.to_csv().encode())
    ranking = app.open("curve_risk").tab("Ranking of bends").test.dataframe[0].value
    assert ranking[["Bend", "Consequence"]].to_numpy().tolist() == [["sharp", "CC3"], ["gentle", "CC1"]]


def test_the_forecast_follows_its_date_and_says_how_far_it_was_checked():
    app = Dashboard().open("forecast")
    before = app.figure("Expected to have failed")
    assert "it can be used to choose stretches" in app.words()
    assert app.set("Forecast for", datetime.date(2029, 9, 1)).figure("Expected to have failed") > before
    assert "checked at 12 months only" in app.words()


def test_the_programme_follows_the_budget_and_the_costs_of_the_maintenance_page():
    app = Dashboard().open("works_programme").set("Budget a year", 40_000.0)
    before = app.figure("Above the threshold")
    assert "cannot meet the target of 90%" in app.words()
    app.open("maintenance").set("Repaint per km, edge", 100.0)
    assert app.open("works_programme").figure("Above the threshold") > before


def test_mixtures_are_shown_where_one_weibull_is_rejected():
    app = Dashboard().set("Project", "rn4")
    for page in ("lifetimes", "goodness_of_fit"):
        assert "77% last 20.7 months on average, and 23% outlast" in app.open(page).tab("Mixtures").words()
        assert "after 3.0 months on average instead of 6.0" in app.tab("How often to inspect").words()
