"""The `roadrisk` command. Each command imports what it needs, so that none pays for the others."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from roadrisk.errors import InputError, Question

if TYPE_CHECKING:
    from roadrisk.intake.campaigns import Readings
    from roadrisk.intake.table import Answers
    from roadrisk.markings.settings import Settings

Command = Callable[..., None]
FILE = click.Path(exists=True, dir_okay=False, path_type=Path)
OUT = click.Path(dir_okay=False, path_type=Path)
SETTLED_BY = {
    "columns": "--column NAME=HEADER",
    "dates": "--dates day-first or --dates month-first",
    "decimal": "--decimal point or --decimal comma",
    "position_unit": "--position-unit m, km or mi",
}


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> Any:
        try:
            return super().invoke(ctx)
        except InputError as problem:
            from roadrisk.views.escape import for_terminal

            option = f" Use {SETTLED_BY[problem.topic]}." if isinstance(problem, Question) else ""
            click.echo(for_terminal(f"Error: {problem}{option}"), err=True)
            ctx.exit(2)


def _options(*options: Callable[[Command], Command]) -> Callable[[Command], Command]:
    def apply(command: Command) -> Command:
        for option in reversed(options):
            command = option(command)
        return command

    return apply


json_option = click.option("--json", "as_json", is_flag=True, help="Print one JSON object.")
file_options = _options(
    click.option("--column", multiple=True, metavar="NAME=HEADER", help="Say which column is which. May be repeated."),
    click.option("--dates", type=click.Choice(["day-first", "month-first"]), help="The order in 03/04/2024."),
    click.option("--decimal", type=click.Choice(["point", "comma"]), help="The decimal mark in 1,250."),
)
campaign_options = _options(
    click.argument("files", metavar="FILE...", nargs=-1, required=True, type=FILE),
    click.option("--threshold", multiple=True, metavar="[LINE=]N", help="Failed at or under this.  [default: 150]"),
    click.option("--clusters", type=int, help="How many.  [default: as the semi-partial R² proposes]"),
    click.option("--basis", type=click.Choice(["age", "history"]), help="Compare readings by age, or by campaign."),
    click.option("--segment-length", type=float, default=100, show_default=True, help="In metres."),
    click.option("--painting-month", type=click.IntRange(1, 12), help="The month to date inferred repaints to."),
    click.option("--leave-out", multiple=True, metavar="CAMPAIGN", help="By its date, month or year. May be repeated."),
    file_options,
    click.option("--position-unit", type=click.Choice(["m", "km", "mi"]), help="Where the header does not say."),
)


@click.group(cls=_Commands, invoke_without_command=True)
@click.option("--port", type=click.IntRange(1, 65535), help="For the dashboard.  [default: 8501, or the next free one]")
@click.version_option(package_name="roadrisk")
@click.pass_context
def main(context: click.Context, port: int | None) -> None:
    """Open the dashboard on 127.0.0.1, or run one of the commands."""
    if context.invoked_subcommand is None:
        from roadrisk.ui.launch import launch

        launch(port)


@main.command()
@click.argument("file", type=FILE)
@file_options
@json_option
def lifetimes(file: Path, as_json: bool, **options: Any) -> None:
    """Fit and test a Weibull law on a table of lower, upper and count."""
    from roadrisk.intake.lifetimes import read_lifetimes
    from roadrisk.intake.table import read_table
    from roadrisk.lifetimes.goodness import check_table
    from roadrisk.lifetimes.summary import summarise
    from roadrisk.views.as_json import dumps, lifetimes_json
    from roadrisk.views.console import lifetimes_text

    table = read_lifetimes(read_table(file.name, _read(file)), _answers(options))
    summary = summarise(table.rows)
    results = table, summary, check_table(summary)
    click.echo(dumps(lifetimes_json(*results)) if as_json else lifetimes_text(*results))


@main.command()
@campaign_options
@click.option("--segments", type=OUT, metavar="OUT.csv", help="Write each segment's cluster.")
@json_option
def markings(files: tuple[Path, ...], segments: Path | None, as_json: bool, **options: Any) -> None:
    """Find clusters and lifetimes in inspection campaigns."""
    from roadrisk.markings.analysis import analyse
    from roadrisk.views.as_json import dumps, markings_json
    from roadrisk.views.clusters import segment_table
    from roadrisk.views.console import markings_text
    from roadrisk.views.escape import as_csv

    settings = _settings(options)
    readings = _readings(files, _answers(options))
    analysis = analyse(readings, settings)
    if segments:
        _write(segments, as_csv(segment_table(analysis.history, analysis.clusters), readings.simulated), files)
    click.echo(dumps(markings_json(analysis)) if as_json else markings_text(analysis))


@main.command()
@click.argument("file", type=FILE)
@click.option("--setup-cost", type=float, required=True, help="Of one visit; part of each preventive cost.")
@click.option("--repair", type=click.Choice(["replace", "minimal"]), default="replace", show_default=True)
@click.option("--solver", type=click.Choice(["exact", "genetic"]), default="exact", show_default=True)
@click.option("--shutdown-cost", type=float, default=0, help="Of halting the whole system for planned work.")
@click.option("--horizon", type=float, help="Of the grouping, in months.  [default: the latest first repaint]")
@click.option("--months", type=float, default=60, show_default=True, help="Of the reliability figures.")
@click.option("--floor", type=float, default=0, help="The least reliability allowed, such as 0.6.")
@click.option("--seed", type=click.IntRange(0), default=0, help="For the genetic solver and the simulation.")
@file_options
@json_option
def plan(file: Path, as_json: bool, **options: Any) -> None:
    """Find best repaint ages, and what to group, for a table of components."""
    from roadrisk.intake.components import read_components
    from roadrisk.intake.table import read_table
    from roadrisk.maintenance.costs import Costs, Policy
    from roadrisk.maintenance.plan import Options
    from roadrisk.maintenance.road import table_zones
    from roadrisk.views.as_json import dumps, plan_json
    from roadrisk.views.console import plan_text

    costs = Costs(setup=options["setup_cost"], shutdown=options["shutdown_cost"], currency="")
    wanted = Options(**{name: options[name] for name in ("solver", "horizon", "months", "floor", "seed")})
    table = read_components(read_table(file.name, _read(file)), _answers(options))
    zones = table_zones(table, Policy(costs, options["repair"], options=wanted))
    click.echo(dumps(plan_json(table, zones)) if as_json else plan_text(table, zones))


@main.command()
@click.argument("files", metavar="FILE...", nargs=-1, required=True, type=FILE)
@click.option("--centre-line", type=FILE, help="The lane's.  [default: the median path]")
@click.option("--max-offset", type=float, default=1.5, show_default=True, help="In metres.")
@click.option("--max-acceleration", type=float, default=5, show_default=True, help="In m/s².")
@click.option("--max-heading", type=float, help="In degrees from the lane.")
@click.option("--score", type=FILE, help="New passes to score.")
@click.option("--bend", help="Which one, if a column names several.")
@click.option("--classes", type=click.IntRange(1, 12), default=4, show_default=True)
@click.option("--method", type=click.Choice(["kmeans", "mean_shift", "som"]), default="kmeans", show_default=True)
@click.option("--summary", type=click.Choice(["mean", "variance", "median"]), default="median", show_default=True)
@click.option("--process", type=click.Choice(["measured", "stationary"]), help="[default: whichever agrees better]")
@click.option("--seed", type=click.IntRange(0, 2**31), default=0)
@file_options
@json_option
def curve(files: tuple[Path, ...], centre_line: Path | None, score: Path | None, as_json: bool, **options: Any) -> None:
    """Find the kinds of driving through a bend, and their risk."""
    from roadrisk.curves.bend import bend_names, measure_bend
    from roadrisk.curves.failure import assess
    from roadrisk.curves.model import model_bend
    from roadrisk.curves.recognition import train_recogniser
    from roadrisk.curves.scoring import score_passes
    from roadrisk.curves.settings import Limits, Modelling
    from roadrisk.intake.passes import read_centre_line, read_passes
    from roadrisk.intake.table import Answers, read_table
    from roadrisk.views.as_json import dumps
    from roadrisk.views.curve_output import curve_json, curve_text

    limits = Limits(options["max_offset"], options["max_acceleration"], options["max_heading"])
    answers = replace(_answers(options), bend=options["bend"] or files[0].stem)
    passes = [read_passes(read_table(file.name, _read(file)), answers) for file in files]
    lines = [read_centre_line(read_table(centre_line.name, _read(centre_line)), Answers())] if centre_line else []
    new = read_passes(read_table(score.name, _read(score)), answers) if score else None
    names = bend_names(passes)
    name = options["bend"] or (names[0] if len(names) == 1 else None)
    if name not in names:
        raise InputError(f"The bends are: {', '.join(names)}. Choose one with --bend.")
    bend = measure_bend(name, passes, lines)
    if centre_line and not bend.lane.surveyed:
        raise InputError(f"{centre_line.name}: the passes do not follow this line. Give it in their own coordinates.")
    model = model_bend(
        bend, Modelling(**{key: options[key] for key in ("classes", "method", "summary", "process", "seed")})
    )
    assessment, recogniser = assess(model, limits), train_recogniser(model)
    scores = score_passes(assessment, recogniser, new) if new else []
    results = [file.account for file in (*passes, *lines, new) if file], assessment, recogniser, scores
    click.echo(dumps(curve_json(*results)) if as_json else curve_text(*results))


def _answers(options: dict[str, Any]) -> "Answers":
    from roadrisk.intake.table import Answers

    if odd := [pair for pair in options["column"] if "=" not in pair]:
        raise InputError(f'--column {odd[0]}: write NAME=HEADER, as in --column "rl=Mean RL".')
    pairs = (pair.partition("=") for pair in options["column"])
    columns = tuple((role.strip().lower(), header.strip()) for role, _, header in pairs)
    return Answers(columns, options["dates"], options["decimal"], options.get("position_unit"))


def _settings(options: dict[str, Any]) -> "Settings":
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


def _readings(files: Iterable[Path], answers: "Answers") -> "Readings":
    from roadrisk.intake.campaigns import combine, read_campaign
    from roadrisk.intake.table import read_table
    from roadrisk.intake.uploads import Upload, add_uploads

    uploads, repeats = add_uploads((), (Upload(file.name, _read(file)) for file in files))
    for name in repeats:
        click.echo(f"{name} is a copy of another file given, and counts once.", err=True)
    return combine([read_campaign(read_table(upload.name, upload.content), answers) for upload in uploads])


def _read(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"{path} cannot be read: {error.strerror}.") from error


def _write(path: Path, content: bytes, inputs: Iterable[Path]) -> None:
    try:
        if path.exists() and any(path.samefile(source) for source in inputs):
            raise InputError(f"{path} is one of the input files. Choose another name for the output.")
        path.write_bytes(content)
    except OSError as error:
        raise InputError(f"{path} cannot be written: {error.strerror}. Choose another place.") from error
