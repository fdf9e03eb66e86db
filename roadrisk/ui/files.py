"""Uploading files, and seeing what was read from each."""

from functools import partial

import streamlit as st

from roadrisk import resources
from roadrisk.errors import InputError
from roadrisk.intake import campaigns, components, courses, lifetimes, passes, works
from roadrisk.intake.table import Answers, Kind
from roadrisk.intake.uploads import Opened, Upload
from roadrisk.store.archive import file_name, import_project, is_project
from roadrisk.ui import questions, results, session, show
from roadrisk.views.condition import account_sentence
from roadrisk.views.escape import for_markdown

TEMPLATES = {
    "Campaign": campaigns,
    "Works": works,
    "Markers": courses,
    "Lifetimes": lifetimes,
    "Components": components,
    "Passes": passes,
}


def uploader(label: str, kind: Kind | None = None) -> None:
    """The examples take no files, bar passes to score, which join this visitor's copy."""
    target: str | None = session.current()
    if session.is_example() and kind is None:
        target, own = None, {slug: name for slug, (name, _) in session.saved().items()}
        if own:
            target = st.selectbox(
                "Add the files to", list(own), None, own.__getitem__, placeholder="A new project", width=360
            )
    # A new key empties the widget: the files now belong to the project.
    key = f"uploader {st.session_state.get('uploads done', 0)}"
    st.file_uploader(label, accept_multiple_files=True, key=key, on_change=partial(_receive, key, kind, target))


def templates() -> None:
    with st.container(horizontal=True, gap="small", vertical_alignment="center"):
        st.caption("Templates:", width="content")
        for name, module in TEMPLATES.items():
            show.file_download(name, module.TEMPLATE.encode, f"{module.__name__.rpartition('.')[2]}_template.csv")
        show.file_download(
            "A simulated campaign to try", resources.SAMPLE_UPLOAD.read_bytes, resources.SAMPLE_UPLOAD.name
        )


def _receive(key: str, kind: Kind | None, target: str | None) -> None:
    st.session_state["uploads done"] = st.session_state.get("uploads done", 0) + 1
    uploads = [Upload(file.name, file.getvalue(), Answers(kind=kind)) for file in st.session_state[key]]
    plain = [upload for upload in uploads if not is_project(upload.content)]
    for name in session.add_files(plain, target) if plain else ():
        st.toast(for_markdown(f"{name} was already there, and counts once."))
    for upload in uploads:
        try:
            if is_project(upload.content):
                session.create(import_project(upload.name, upload.content))
        except InputError as problem:
            session.report(problem)


def file_list(kind: Kind | None = None) -> None:
    """Files that need the user come first."""
    for number, file in sorted(enumerate(results.files(), 1), key=lambda item: item[1].problem is None):
        if kind not in (None, file.kind):
            continue
        if account := file.account:
            label = account_sentence(account)
        else:
            label = f"{file.name}: not read yet" if file.problem else f"{file.name}: not used"
        expanded = bool(file.problem or (account and len(account.set_aside)))
        with st.expander(for_markdown(label), expanded=expanded):
            _entry(file, number)


def _entry(file: Opened, number: int) -> None:
    if file.problem:
        show.error(str(file.problem))
    if account := file.account:
        for note in account.notes:
            show.text(note)
        if len(account.set_aside):
            show.table(account.set_aside.drop(columns="file").rename(columns=str.capitalize), f"set_aside_{number}")
    if session.is_example_file(file.upload):
        show.caption("Columns read: " + ", ".join(file.roles.values()))
        return
    questions.ask(file)
    with st.container(horizontal=True, vertical_alignment="center"):
        label = "Remove this file" if file.name == file.upload.name else "Remove the whole workbook"
        st.button(label, f"remove {file.name}", on_click=partial(session.remove_file, file.upload.name))
        show.file_download("Download the original", lambda: file.upload.content, file_name(file.upload.name), file.name)
