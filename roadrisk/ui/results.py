"""The open project's results, step by step. A setting recomputes only the steps that depend on it.

Results are immutable and compare by identity, so each step's cache is keyed on the step before.
"""

from dataclasses import replace
from functools import lru_cache
from typing import Any

from roadrisk.intake.campaigns import Readings
from roadrisk.intake.combine import combine
from roadrisk.intake.table import Kind
from roadrisk.intake.uploads import Opened, Upload, open_upload
from roadrisk.markings import clusters as clustering
from roadrisk.markings import lives
from roadrisk.markings.clusters import Clusters
from roadrisk.markings.cycles import History, find_cycles
from roadrisk.markings.doubts import campaign_doubts, lifetime_doubts
from roadrisk.markings.famd import Famd, famd, segment_attributes
from roadrisk.markings.holdout import check_clusters
from roadrisk.markings.lives import Group
from roadrisk.markings.settings import Settings
from roadrisk.markings.survey import Survey, survey
from roadrisk.ui import session

KEPT = 6  # results of each step, for all visitors together

_open_upload = lru_cache(8 * KEPT)(open_upload)
_combine = lru_cache(KEPT)(combine)
_survey = lru_cache(KEPT)(survey)
_find_cycles = lru_cache(KEPT)(find_cycles)
_measure_likeness = lru_cache(KEPT)(clustering.measure_likeness)
_cut_clusters = lru_cache(4 * KEPT)(clustering.cut_clusters)
_segment_attributes = lru_cache(KEPT)(segment_attributes)
pooled_lives = lru_cache(KEPT)(lives.pooled_lives)
holdout = lru_cache(4 * KEPT)(check_clusters)
doubts_of_campaigns = lru_cache(KEPT)(campaign_doubts)
doubts_of_lifetimes = lru_cache(KEPT)(lifetime_doubts)


@lru_cache(KEPT)
def _open_all(uploads: tuple[Upload, ...]) -> tuple[Opened, ...]:
    return tuple(table for upload in uploads for table in _open_upload(upload))


def files() -> tuple[Opened, ...]:
    return _open_all(session.project().uploads)


def data(kind: Kind) -> tuple[Any, ...]:
    """What was read from the files of one kind."""
    return tuple(file.data for file in files() if file.kind == kind and file.data)


def readings() -> Readings | None:
    courses = data("markers") + data("road_line")
    return _combine(data("campaign"), courses, data("works")) if data("campaign") else None


def _surveyed(read: Readings, settings: Settings) -> Survey:
    whole = _survey(read, settings.segment_length, ())
    # A setting may outlive the file that it was about.
    left_out = tuple(name for name in whole.campaigns["name"] if name in settings.left_out)
    return _survey(read, settings.segment_length, left_out) if len(left_out) < len(whole.campaigns) else whole


def history() -> History | None:
    read, settings = readings(), session.project().settings
    if read is None:
        return None
    surveyed = _surveyed(read, settings)
    thresholds = tuple((line, settings.threshold_of(line)) for line in surveyed.lines)
    return _find_cycles(
        surveyed, replace(Settings(), line_thresholds=thresholds, painting_month=settings.painting_month)
    )


def clusters(history: History) -> Clusters:
    settings = session.project().settings
    likeness = _measure_likeness(history, settings.basis if len(history.cycles) else None)
    return _cut_clusters(likeness, min(settings.clusters or likeness.tree.proposed(), likeness.tree.leaves))


@lru_cache(4 * KEPT)
def groups(history: History, found: Clusters) -> list[Group]:
    pooled = pooled_lives(history)
    return pooled + lives.cluster_lives(history, found, pooled)


@lru_cache(KEPT)
def attributes_famd(history: History, found: Clusters) -> Famd | None:
    return famd(_segment_attributes(history.survey), found.label)
