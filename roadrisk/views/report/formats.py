"""The report's formats, by their endings."""

import io
import zipfile

from roadrisk.views.report.content import Report
from roadrisk.views.report.deck import write_deck
from roadrisk.views.report.layer import write_layer
from roadrisk.views.report.page import write_page
from roadrisk.views.report.workbook import write_workbook

WRITERS = {".html": write_page, ".pptx": write_deck, ".xlsx": write_workbook, ".geojson": write_layer}
ENDINGS = (*WRITERS, ".zip")


def write_report(report: Report, ending: str) -> bytes:
    if ending in WRITERS:
        return WRITERS[ending](report)
    with zipfile.ZipFile(file := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for own, write in WRITERS.items():
            archive.writestr(f"report{'_simulated' * report.simulated}{own}", write(report))
    return file.getvalue()
