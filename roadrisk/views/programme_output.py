"""What `roadrisk forecast` and `roadrisk programme` print."""

import datetime

from roadrisk.markings.track_record import METHODS, TrackRecord
from roadrisk.study import Study
from roadrisk.views import forecast, programme
from roadrisk.views.as_json import Json, readings_json
from roadrisk.views.console import as_text, figure_block, file_blocks, warning_blocks
from roadrisk.views.words import as_date


def _record(record: TrackRecord) -> Json:
    found: Json = {"campaign": record.campaign, "verdict": record.verdict}
    if record.scored is None or not record.checked:
        return found | dict.fromkeys(("scored", "brier", "predicted", "observed"))
    return found | {
        "scored": len(record.scored),
        "brier": {method: record.brier(method) for method in METHODS},
        "predicted": record.scored["forecast"].mean(),
        "observed": record.scored["failed"].mean(),
    }


def forecast_json(study: Study) -> Json:
    expected, *interval = study.forecast.failed(forecast.chosen(study.forecast, study.selection))
    return {
        "date": str(as_date(study.forecast.day)),
        "failed": {
            "expected": expected,
            "interval": interval,
            "unit": "km" if study.survey.has_positions else "segments",
        },
        "track_record": _record(study.record),
        "warnings": forecast.forecast_doubts(study.forecast, study.record, study.selection) + study.doubts,
    } | readings_json(study.readings)


def forecast_text(study: Study) -> str:
    found, record = study.forecast, study.record
    blocks = [*file_blocks(study.readings.all_accounts), forecast.forecast_sentence(found, study.selection)]
    blocks += [*warning_blocks(forecast.forecast_doubts(found, record, study.selection) + study.doubts)]
    blocks += [
        forecast.lines_table(found, study.selection),
        forecast.trust_sentence(record) * (record.verdict == "good"),
    ]
    return as_text([*blocks, forecast.record_table(record)] if record.checked else blocks)


def _doubts(study: Study) -> list[str]:
    return programme.programme_doubts(study.programme, study.record, datetime.date.today()) + study.doubts


def programme_json(study: Study, with_curve: bool) -> Json:
    found = study.programme
    works = programme.works_rows(found, programme.selected_works(found, study.selection))
    curve = study.budget_curve() if with_curve else None
    return {
        "years": list(programme.years_of(found)),
        "budget": found.problem.budget,
        "works": works.astype({"start": str, "end": str}).to_dict("records"),
        "outcomes": {
            key: {"share_good": own.share, "spent": own.spent.tolist(), "painted_km": own.painted.tolist()}
            | {"failure_cost": own.failure_cost, "within_limits": found.problem.allows(own.choice)}
            for key, own in found.outcomes.items()
        },
        "gap": found.optimum.gap,
        "meets_target": found.outcome.share >= found.means.target,
        "curve": curve and [{"budget": own.budget, "share_good": own.share} for own in curve.points],
        "target_budget": curve and curve.on_target and curve.on_target.budget,
        "track_record": _record(study.record),
        "warnings": _doubts(study),
    } | readings_json(study.readings)


def programme_text(study: Study, with_curve: bool) -> str:
    found = study.programme
    blocks = file_blocks(study.readings.all_accounts)
    blocks += [f"{programme.programme_sentence(found)} {programme.target_sentence(found)}"]
    blocks += [figure_block(programme.programme_figures(found)), *warning_blocks(_doubts(study))]
    blocks += [programme.works_table(found, programme.selected_works(found, study.selection))]
    blocks += [programme.years_table(found), programme.comparison_table(found)]
    if with_curve:
        curve = study.budget_curve()
        blocks += [*programme.budget_sentences(found, curve), programme.budget_table(found, curve)]
    return as_text(blocks)
