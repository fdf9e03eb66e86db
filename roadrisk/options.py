"""The options that commands share, and what they stand for. Imports wait until they are needed."""

from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from roadrisk.errors import InputError

if TYPE_CHECKING:
    from roadrisk.intake.campaigns import Readings
    from roadrisk.intake.table import Answers, Kind
    from roadrisk.markings.settings import Settings

Command = Callable[..., None]
Given = dict[str, Any]
FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
OUT = click.Path(dir_okay=False, path_type=Path)
SETTLED_BY = {
    "columns": "--column NAME=HEADER, or --set NAME=VALUE for a whole file",
    "dates": "--dates day-first or --dates month-first",
    "decimal": "--decimal point or --decimal comma",
    "position_unit": "--position-unit m, km, mi or ft",
    "crs": "--crs EPSG:CODE",
    "sheet": "--sheet NAME",
}


def together(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    def apply(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
file_options = together(
    click.option("--column", multiple=True, metavar="NAME=HEADER", help="Say which column is which. May be repeated."),
    click.option("--dates", type=click.Choice(["day-first", "month-first"]), help="The order in 03/04/2024."),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark in 1,250."),
    click.option("--encoding", help="Such as cp1250.  [default: as the file shows]"),
    click.option("--sheet", multiple=True, metavar="NAME", help="Of a workbook.  [default: all]"),
)
campaign_options = together(
    click.argument("files", metavar="FILE...", nargs=-1, required=True, type=FILE),
    click.option("--threshold", multiple=True, metavar="[LINE=]N", help="Failed at or under this.  [default: 150]"),
    click.option("--clusters", type=int, help="How many.  [default: as the semi-partial R² proposes]"),
    click.option("--basis", type=click.Choice(["age", "history"]), help="Compare readings by age, or by campaign."),
    click.option("--segment-length", type=float, default=100, show_default=True, help="In metres."),
    click.option("--painting-month", type=click.IntRange(1, 12), help="The month to date inferred repaints to."),
    click.option("--leave-out", multiple=True, metavar="CAMPAIGN", help="By its date, month or year. May be repeated."),
    file_options,
    click.option("--position-unit", type=click.Choice(["m", "km", "mi", "ft"]), help="Where the header does not say."),
    click.option("--set", multiple=True, metavar="NAME=VALUE", help="The road, line or date of a file that has none."),
    click.option("--markers", multiple=True, type=FILE, help="A marker file or GeoJSON line, for the map."),
    click.option("--works", multiple=True, type=FILE, help="A file of works, for laying dates."),
    click.option("--crs", metavar="EPSG:CODE", help="Of x and y.  [default: Lambert-93]"),
)


def _pairs(option: str, given: Iterable[str], example: str) -> tuple[tuple[str, str], ...]:
    if odd := [pair for pair in given if "=" not in pair]:
        raise InputError(f"{option} {odd[0]}: write {example}.")
    return tuple((name.strip().lower(), value.strip()) for name, _, value in (pair.partition("=") for pair in given))


def answers_of(options: Given) -> "Answers":
    from roadrisk.intake.table import Answers

    return Answers(
        columns=_pairs("--column", options["column"], 'NAME=HEADER, as in --column "rl=Mean RL"'),
        given=_pairs("--set", options.get("set", ()), "NAME=VALUE, as in --set road=N4"),
        crs=options.get("crs") or "",
        position_unit=options.get("position_unit"),
        **{name: options[name] for name in ("dates", "decimal", "encoding")},
    )


def settings_of(options: Given) -> "Settings":
    from roadrisk.intake.names import line_name
    from roadrisk.markings.settings import DEFAULT_THRESHOLD, Settings

    thresholds = {}
    for given in options["threshold"]:
        line, _, value = given.rpartition("=")
        try:
            thresholds[line_name(line.strip())] = float(value)
        except ValueError:
            raise InputError(f"--threshold {given}: write a number, as in 150 or edge=100.") from None
    return Settings(
        threshold=thresholds.pop("", DEFAULT_THRESHOLD),
        line_thresholds=tuple(thresholds.items()),
        left_out=options["leave_out"],
        **{name: options[name] for name in ("segment_length", "painting_month", "basis", "clusters")},
    )


def read(
    paths: Iterable[Path], kinds: "Sequence[Kind]", answers: "Answers", sheets: Sequence[str] = ()
) -> "dict[Kind, list[Any]]":
    from roadrisk.intake.batch import read_batch
    from roadrisk.views.escape import for_terminal

    batch = read_batch(paths, kinds, answers, sheets)
    for remark in batch.remarks:
        click.echo(for_terminal(remark), err=True)
    return batch.data


def readings_of(options: Given) -> "Readings":
    from roadrisk.intake.combine import combine

    paths = [*options["files"], *options["markers"], *options["works"]]
    data = read(paths, ["campaign", "markers", "road_line", "works"], answers_of(options), options["sheet"])
    if not data["campaign"]:
        raise InputError("These files hold markers or works, but no readings. Give the campaigns too.")
    return combine(data["campaign"], data["markers"] + data["road_line"], data["works"])


def write(path: Path, content: bytes, options: Given) -> None:
    inputs = [source for name in ("files", "markers", "works") for source in options[name]]
    try:
        if path.exists() and any(path.samefile(source) for source in inputs):
            raise InputError(f"{path} is one of the input files. Choose another name for the output.")
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}. Choose another place.") from error
