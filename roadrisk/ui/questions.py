"""Asking about a file: which column is which, and whatever else it does not say itself."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from roadrisk.errors import Question
from roadrisk.intake.encodings import CODE_PAGES
from roadrisk.intake.table import Kind
from roadrisk.intake.uploads import READERS, Opened
from roadrisk.ui import session, show
from roadrisk.ui.controls import bound

FIRST = ("position", "segment", "date", "rl", "pass_id", "time")
LABELS = {
    "acceleration": "Lateral acceleration",
    "position": "Position",
    "segment": "Segment name (if no position)",
    "date": "Date",
    "rl": "Reading",
    "offset": "Offset from the marker",
    "laid": "Laying date",
    "lat": "Latitude",
    "lon": "Longitude",
    "marker": "Marker (PR)",
    "along": "Distance along the road",
    "lower": "Last age seen good",
    "upper": "First age seen failed",
}
QUESTIONS = {
    "dates": ("Dates such as 03/04/2024", {"day-first": "Day first (3 April)", "month-first": "Month first (March 4)"}),
    "decimal": ("Decimal mark", {"point": "Point (1,250.5)", "comma": "Comma (1.250,5)"}),
    "position_unit": ("Positions are in", {"m": "metres", "km": "kilometres", "mi": "miles", "ft": "feet"}),
    "encoding": ("Accents are in", {"utf-8": "UTF-8"} | CODE_PAGES),
    "kind": (
        "The file holds",
        {
            "campaign": "Inspection readings",
            "works": "Works, with their dates",
            "markers": "Markers (PR)",
            "road_line": "A road's line on the map",
            "lifetimes": "A table of lifetimes",
            "components": "Components",
            "passes": "Passes through a bend",
            "centre_line": "A lane's centre line",
            "new_passes": "Passes to score",
            "unused": "Nothing to use",
        },
    ),
}
TOPICS: dict[Kind, tuple[str, ...]] = {
    "campaign": ("dates", "position_unit"),
    "works": ("dates", "position_unit"),
    "road_line": ("position_unit",),
    "lifetimes": ("dates",),
}
WHOLE_FILE: dict[Kind, tuple[str, ...]] = {
    "campaign": ("road", "line", "direction", "department", "date", "laid"),
    "works": ("road", "line"),
    "markers": ("road",),
    "road_line": ("road",),
}


def ask(file: Opened) -> None:
    """The question that stops the file comes first; the others stay, to correct a wrong guess or answer."""
    answer, asked = partial(session.answer, file.upload.name, file.sheet), None
    if isinstance(file.problem, Question):
        asked = file.problem.topic
    if file.kind == "unused" or not file.headers:
        if file.headers or file.answers.encoding:
            _choice(file, "kind" if file.headers else "encoding", answer)
        return
    topics = ["kind", *TOPICS.get(file.kind, ()), "decimal"] + ["encoding"] * (not file.sheet)
    cells: list[Callable[[], None]] = [
        partial(_choice, file, topic, answer) for topic in sorted(topics, key=lambda own: own != asked)
    ]
    if file.kind in ("campaign", "markers", "road_line") and ("x" in file.roles or file.answers.crs):
        cells.insert(0, partial(_typed, file, "crs", "System of x and y", "Such as EPSG:2154", answer))
    if file.kind == "passes" and "bend" not in file.roles:
        cells.append(partial(_typed, file, "bend", "Name of the bend", "One name makes one bend", answer))
    lacking = [
        role
        for role in WHOLE_FILE.get(file.kind, ())
        if file.roles.get(role, "").endswith("(whole file)") or not file.roles.get(role)
    ]
    typed = [partial(_whole_file, file, role, answer) for role in lacking]
    known = READERS[file.kind].columns
    roles = sorted(known.keys() - {"simulated"}, key=[*FIRST, *known].index)
    columns = [partial(_column, file, role, answer) for role in roles]
    ordered: list[Callable[[], None]] = [*columns, *typed, *cells] if asked == "columns" else [*cells, *typed, *columns]
    for draw, cell in zip(ordered, show.grid(len(ordered)), strict=True):
        with cell:
            draw()


def _label(role: str) -> str:
    return LABELS.get(role, role.replace("_", " ").capitalize())


def _column(file: Opened, role: str, answer: Callable[..., None]) -> None:
    def store(header: str | None) -> None:
        others = tuple(pair for pair in file.answers.columns if pair[0] != role and (not header or pair[1] != header))
        answer(columns=(*others, (role, header or "")))

    header = file.roles.get(role, "")
    st.selectbox(
        _label(role), file.headers, index=None,
        placeholder="Several columns" if header.endswith("(several columns)") else "No column",
        **bound(f"column {role} of {file.name}", header if header in file.headers else None, store),
    )  # fmt: skip


def _whole_file(file: Opened, role: str, answer: Callable[..., None]) -> None:
    given = dict(file.answers.given)
    st.text_input(
        f"{_label(role)}, for the whole file",
        placeholder="2024-09-20" if role in ("date", "laid") else None,
        **bound(
            f"given {role} of {file.name}",
            given.get(role, ""),
            lambda new: answer(given=(*(given | {role: new}).items(),)),
        ),
    )


def _typed(file: Opened, topic: str, label: str, hint: str, answer: Callable[..., None]) -> None:
    shown = bound(f"{topic} of {file.name}", getattr(file.answers, topic), lambda new: answer(**{topic: new.strip()}))
    st.text_input(label, placeholder=hint, **shown)


def _choice(file: Opened, topic: str, answer: Callable[..., None]) -> None:
    label, choices = QUESTIONS[topic]

    def store(choice: str | None) -> None:
        answer(**{topic: choice}, **({"columns": ()} if topic == "kind" else {}))

    value = file.kind if topic == "kind" else getattr(file.answers, topic)
    st.selectbox(
        label, list(choices), index=None, format_func=choices.__getitem__, placeholder="As the file shows",
        **bound(f"{topic} of {file.name}", value, store),
    )  # fmt: skip
