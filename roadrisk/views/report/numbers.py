"""Tables that a page shows with ranges and chances in words, here as plain numbers for the workbook."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from roadrisk.curves.failure import Assessment
from roadrisk.language import _
from roadrisk.markings.lives import Group
from roadrisk.views.curves import CRITERIA
from roadrisk.views.lifetimes import groups_table
from roadrisk.views.words import line_title


def lifetimes_sheet(groups: Sequence[Group]) -> pd.DataFrame:
    table = groups_table(groups)
    place = table.columns.get_loc(_("95% range"))
    ends = np.array([(own.in_use.intervals or {}).get("mean_life", (np.nan, np.nan)) for own in groups]).round(1)
    table.insert(place, _("95% range, to"), ends[:, 1])
    table.insert(place, _("95% range, from"), ends[:, 0])
    return table.drop(columns=_("95% range"))


def bends_sheet(assessments: Sequence[Assessment]) -> pd.DataFrame:
    return pd.DataFrame(
        {
            _("Bend"): own.model.bend.name,
            _("Class"): name,
            _("Criterion"): _(CRITERIA[key]),
            f"{_('Probability')} (%)": round(100 * failure.probability, 3),
            f"{_('95% range, from')} (%)": round(100 * failure.interval[0], 3),
            f"{_('95% range, to')} (%)": round(100 * failure.interval[1], 3),
            _("Passes"): failure.passes,
            _("Observed"): failure.failed,
        }
        for own in assessments
        for name, failures in [(_("Whole bend"), own.failure), *((each.name, each.failure) for each in own.classes)]
        for key, failure in failures.items()
    )


def titled(table: pd.DataFrame) -> pd.DataFrame:
    """A table made for programs, with a reader's headers."""
    titles = {"road": _("Road"), "direction": _("Direction"), "line": _("Line"), "position": _("Position") + " (m)"}
    titles |= {"pr": "PR", "segment": _("Segment"), "cluster": _("Cluster"), "probability": _("Probability")}
    titles |= {"lat": _("Latitude") + " (°)", "lon": _("Longitude") + " (°)"}
    return (table.assign(line=table["line"].map(line_title)) if "line" in table else table).rename(columns=titles)
