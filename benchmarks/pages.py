"""How long a cold start and a large map take, and how long the example's pages take to answer in Chromium."""

import statistics
import tempfile
import time
from pathlib import Path

import pandas as pd

from benchmarks.measure import finish, report
from benchmarks.networks import roads
from roadrisk.ui.frame import PAGES
from tests.browser import Visitor, chromium, server

# The browser keeps the time, so that the driver's own waiting does not count.
STOPWATCH = """() => {
    for (const event of ["click", "keydown"]) addEventListener(event, () => window.began = performance.now(), true);
    const app = document.querySelector('[data-testid="stApp"]');
    new MutationObserver(() => requestAnimationFrame(() => window.ended = performance.now()))
        .observe(app, {attributeFilter: ["data-test-script-state"]});
}"""


def timed(visitor, action, *arguments):
    action(*arguments)
    return visitor.page.evaluate("window.ended - window.began") / 1000


def median(visitor, action, label, values):
    return statistics.median(timed(visitor, action, label, value) for value in values)


def drawn(visitor, *parts):
    """Playwright's own waiting looks only every half second."""
    for part in parts:
        deadline = time.perf_counter() + 120
        while not part.count():
            assert time.perf_counter() < deadline
            visitor.page.wait_for_timeout(50)


def cold_start(browser):
    """From the command until the overview has its figures, its map and its chart."""
    with tempfile.TemporaryDirectory() as folder:
        start = time.perf_counter()
        with server(Path(folder)) as url:
            visitor = Visitor(browser, url)
            visitor.page.goto(url)
            parts = visitor.main.locator(".scatterlayer .point"), visitor.main.get_by_test_id("stMetric")
            drawn(visitor, *parts, visitor.map.locator("canvas"))
            taken = time.perf_counter() - start
            visitor.context.close()
    return taken


def large_map(browser):
    """From the upload, and then from a click on the page, until the map of 3,000 km is drawn."""
    with tempfile.TemporaryDirectory() as folder, server(Path(folder)) as url:
        pd.concat(roads(30)).to_csv(Path(folder) / "network.csv", index=False)
        visitor = Visitor(browser, url)
        visitor.visit()
        start = time.perf_counter()
        visitor.page.locator('input[type="file"]').set_input_files(Path(folder) / "network.csv")
        drawn(visitor, visitor.map.get_by_text("D17", exact=True))
        report("3,000 km: from the upload to the overview's map", time.perf_counter() - start, unit=" s")
        for title in ("Overview", "Clusters", "Forecast"):
            times = []
            for _ in range(3):
                visitor.go("Lifetimes")
                start = time.perf_counter()
                visitor.page.get_by_test_id("stSidebarNav").get_by_role("link", name=title).click()
                drawn(visitor, visitor.map.get_by_text("D17", exact=True))
                times.append(time.perf_counter() - start)
                visitor.settle()
            report(f"3,000 km: the map on {title}, once loaded", statistics.median(times), unit=" s")
        visitor.context.close()


with tempfile.TemporaryDirectory() as folder, server(Path(folder)) as url, chromium() as browser:
    report("From a cold start to the overview", statistics.median(cold_start(browser) for _ in range(5)), 6, unit=" s")
    visitor = Visitor(browser, url)
    visitor.visit()
    visitor.page.evaluate(STOPWATCH)
    titles = [*list(PAGES.values())[1:], next(iter(PAGES.values()))]
    first, *later = ([timed(visitor, visitor.go, title) for title in titles] for _ in range(4))
    for title, cold, *warm in zip(titles, first, *later, strict=True):
        report(f"{title}, once loaded (the first time: {cold:.2f} s)", statistics.median(warm), at_most=1, unit=" s")

    visitor.go("Clusters")
    report("A new number of clusters", median(visitor, visitor.type, "Number of clusters", [5, 9, 3]), 1, unit=" s")
    visitor.go("Goodness of fit")
    lines = ["centre", "edge", "median"]
    report("Testing another fit, 999 replicates", median(visitor, visitor.select, "Line", lines), 1, unit=" s")
    visitor.go("Maintenance")
    visitor.main.get_by_text("Costs", exact=True).click()
    report("A new cost", median(visitor, visitor.type, "Failure per km, edge", [1500, 6000, 20_000]), 1, unit=" s")
    visitor.go("Works programme")
    report("A new budget", median(visitor, visitor.type, "Budget a year", [50_000, 60_000, 90_000]), unit=" s")
    visitor.go("Curve risk")
    report("A new limit", median(visitor, visitor.type, "Acceleration limit", [4, 4.5, 6]), 1, unit=" s")
    visitor.go("Data")
    report("A new threshold", median(visitor, visitor.type, "Threshold, edge", [100, 120, 150]), 1, unit=" s")
    large_map(browser)
finish()
