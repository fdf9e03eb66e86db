"""How long the example's pages take to answer in Chromium, from a click until the script has ended."""

import statistics
import tempfile
from pathlib import Path

from benchmarks.measure import finish, report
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


with tempfile.TemporaryDirectory() as folder, server(Path(folder)) as url, chromium() as browser:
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
    visitor.go("Curve risk")
    report("A new limit", median(visitor, visitor.type, "Acceleration limit", [4, 4.5, 6]), 1, unit=" s")
    visitor.go("Data")
    report("A new threshold", median(visitor, visitor.type, "Threshold, edge", [100, 120, 150]), 1, unit=" s")
finish()
