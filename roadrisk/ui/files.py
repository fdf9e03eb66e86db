"""Uploading files, seeing what was read from each, and answering questions about them."""

from functools import partial

import streamlit as st

from roadrisk import resources
from roadrisk.errors import Question
from roadrisk.intake import campaigns, components, lifetimes, passes
from roadrisk.intake.table import Answers, Kind
from roadrisk.intake.uploads import READERS, Opened, Upload
from roadrisk.ui import results, session, show
from roadrisk.ui.controls import bound
from roadrisk.views.condition import account_sentence
from roadrisk.views.escape import for_markdown

FIRST = ("position", "segment", "date", "rl", "pass_id", "time")
LABELS = {
    "acceleration": "Lateral acceleration",
    "position": "Position",
    "segment": "Segment name (if no position)",
    "date": "Date of the reading",
    "rl": "Reading",
    "offset": "Offset from the marker",
    "laid": "Laying date",
    "lat": "Latitude",
    "lon": "Longitude",
    "lower": "Last age seen good",
    "upper": "First age seen failed",
}
QUESTIONS = {
    "dates": ("Dates such as 03/04/2024", {"day-first": "Day first (3 April)", "month-first": "Month first (March 4)"}),
    "decimal": ("Decimal mark", {"point": "Point (1,250.5)", "comma": "Comma (1.250,5)"}),
    "position_unit": ("Positions are in", {"m": "metres", "km": "kilometres", "mi": "miles"}),
    "kind": (
        "The file holds",
        {
            "campaign": "Inspection readings",
            "lifetimes": "A table of lifetimes",
            "components": "Components",
            "passes": "Passes through a bend",
            "centre_line": "A lane's centre line",
            "new_passes": "Passes to score",
        },
    ),
}


def uploader(label: str, kind: Kind | None = None) -> None:
    # A new key empties the widget: the files now belong to the project.
    key = f"uploader {st.session_state.get('uploads done', 0)}"
    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=partial(_receive, key, kind))


def templates() -> None:
    with st.container(horizontal=True, gap="small", vertical_alignment="center"):
        st.caption("Templates:", width="content")
        for name, module in (
            ("Campaign", campaigns),
            ("Lifetimes", lifetimes),
            ("Components", components),
            ("Passes", passes),
        ):
            show.file_download(name, module.TEMPLATE.encode, f"{name.lower()}_template.csv")
        show.file_download(
            "A simulated campaign to try", resources.SAMPLE_UPLOAD.read_bytes, resources.SAMPLE_UPLOAD.name
        )


def _receive(key: str, kind: Kind | None) -> None:
    uploads = [Upload(file.name, file.getvalue(), Answers(kind=kind)) for file in st.session_state[key]]
    for name in session.add_files(uploads, beside_example=kind == "new_passes"):
        st.toast(for_markdown(f"{name} was already there, and counts once."))
    st.session_state["uploads done"] = st.session_state.get("uploads done", 0) + 1


def file_list(kind: Kind | None = None) -> None:
    """Files that need the user come first."""
    for number, file in sorted(enumerate(results.files()), key=lambda item: item[1].problem is None):
        if kind not in (None, file.kind):
            continue
        account = file.account
        label = account_sentence(account) if account else f"{file.upload.name}: not read yet"
        with st.expander(for_markdown(label), expanded=account is None or not account.set_aside.empty):
            if account is None:
                show.error(str(file.problem))
            else:
                for note in account.notes:
                    show.text(note)
                if len(account.set_aside):
                    show.table(
                        account.set_aside.drop(columns="file").rename(columns=str.capitalize), f"set_aside_{number + 1}"
                    )
            if session.is_example_file(file.upload):
                show.caption("Columns read: " + ", ".join(file.roles.values()))
                continue
            if file.headers:
                _questions(file)
            st.button(
                "Remove this file",
                f"remove {file.upload.name}",
                on_click=partial(session.remove_file, file.upload.name),
            )


def _questions(file: Opened) -> None:
    name, answers, roles = file.upload.name, file.upload.answers, file.roles
    known = READERS[file.kind].columns
    asked = file.problem.topic if isinstance(file.problem, Question) else None
    # The question that stops the file comes first; the others stay, to correct a wrong guess or answer.
    relevant = QUESTIONS if file.kind == "campaign" else ["dates"] * (file.kind == "lifetimes") + ["decimal", "kind"]
    topics = sorted(relevant, key=lambda topic: topic != asked)
    cells = show.grid(len(known) + len(topics))
    if asked in QUESTIONS:
        with cells.pop(0):
            _question(file, topics.pop(0))
    for role in sorted(known.keys() - {"simulated"}, key=[*FIRST, *known].index):

        def store(header: str | None, role: str = role) -> None:
            others = tuple(pair for pair in answers.columns if pair[0] != role and (not header or pair[1] != header))
            session.answer(name, columns=(*others, (role, header or "")))

        cells.pop(0).selectbox(
            LABELS.get(role, role.replace("_", " ").capitalize()),
            file.headers,
            index=None,
            placeholder="No column",
            **bound(f"column {role} of {name}", roles.get(role) or None, store),
        )
    for topic in topics:
        with cells.pop(0):
            _question(file, topic)
    if file.kind == "passes" and "bend" not in roles:
        named = bound(f"bend of {name}", answers.bend, lambda bend: session.answer(name, bend=bend.strip()))
        cells.pop(0).text_input("Name of the bend", help="Files with the same name here are one bend.", **named)


def _question(file: Opened, topic: str) -> None:
    name, (label, choices) = file.upload.name, QUESTIONS[topic]

    def store(choice: str | None) -> None:
        session.answer(name, **{topic: choice}, **({"columns": ()} if topic == "kind" else {}))

    value = file.kind if topic == "kind" else getattr(file.upload.answers, topic)
    st.selectbox(
        label, list(choices), index=None, format_func=choices.__getitem__, placeholder="As the file shows",
        **bound(f"{topic} of {name}", value, store),
    )  # fmt: skip
