"""What was read from the open project's files, and the study of its campaigns."""

from collections.abc import Collection
from functools import lru_cache
from typing import Any

from roadrisk.curves.assessed import Bends
from roadrisk.intake.combine import combine
from roadrisk.intake.table import Kind
from roadrisk.intake.uploads import Opened, Upload, open_upload
from roadrisk.language import language
from roadrisk.study import KEPT, Study
from roadrisk.ui import session
from roadrisk.ui.controls import remembered

_combine = lru_cache(KEPT)(combine)


# Every result descends from these, so each language gets its own.
@lru_cache(8 * KEPT)
def _open_upload(upload: Upload, spoken: str) -> tuple[Opened, ...]:
    return open_upload(upload)


@lru_cache(KEPT)
def _open_all(uploads: tuple[Upload, ...], spoken: str) -> tuple[Opened, ...]:
    return tuple(table for upload in uploads for table in _open_upload(upload, spoken))


def files() -> tuple[Opened, ...]:
    return _open_all(session.project().uploads, language())


def data(kind: Kind, without: Collection[str] = ()) -> tuple[Any, ...]:
    """What was read from the files of one kind."""
    return tuple(file.data for file in files() if file.kind == kind and file.data and file.upload.name not in without)


def bends() -> Bends:
    return Bends(data("passes"), data("centre_line"), session.project().curves)


def study(without: Collection[str] = ()) -> Study | None:
    """Of the whole network; None with no campaigns."""
    campaigns, markers, lines, works = (data(kind, without) for kind in ("campaign", "markers", "road_line", "works"))
    if not campaigns:
        return None
    own, readings = session.project(), _combine(campaigns, markers + lines, works)
    return Study(readings, own.settings, own.policy, own.means, day=remembered("forecast day"), forgiving=True)
