"""What surrounds every page: navigation, the choice of data, and plain messages for bad input."""

import logging
from contextvars import ContextVar

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from roadrisk.errors import InputError
from roadrisk.intake.table import Kind
from roadrisk.resources import APP_FOLDER
from roadrisk.ui import filters, projects, results, show
from roadrisk.views.words import listed

# File names double as URL paths.
PAGES = {
    "data": "Data",
    "clusters": "Clusters",
    "lifetimes": "Lifetimes",
    "goodness_of_fit": "Goodness of fit",
    "maintenance": "Maintenance",
    "forecast": "Forecast",
    "works_programme": "Works programme",
    "curve_risk": "Curve risk",
    "model_checks": "Model checks",
    "score_passes": "Score passes",
}
_STYLE = """<style>
[data-testid="stMainBlockContainer"] {padding: 2.4rem 2.5rem 3rem}
[data-testid="stHeader"] {background: none; pointer-events: none}
[data-testid="stHeader"] button {pointer-events: auto}
[data-testid="stCaptionContainer"] {opacity: 0.8}
[data-testid="stSidebarHeader"] {height: 2rem; margin: 0}
[data-testid="stSidebarNavLink"] {margin: 0; line-height: 1.75}
[data-testid="stSidebarUserContent"] [data-testid="stVerticalBlock"] {gap: 0.5rem}
.st-key-answer p {font-size: 1.2rem}
</style>"""
_framed = ContextVar("framed", default=False)


def run() -> None:
    st.set_page_config(page_title="roadrisk", page_icon="🛣️", layout="wide", initial_sidebar_state=250)
    pages = [st.Page(APP_FOLDER / "pages" / f"{name}.py", title=title) for name, title in PAGES.items()]
    # Streamlit takes the default page's path away, so the default only passes the visitor on.
    start = st.Page(lambda: st.switch_page(pages[0]), title="roadrisk", default=True, visibility="hidden")
    page = st.navigation([start, *pages], expanded=True)
    st.html(_STYLE)
    with st.sidebar:
        projects.chooser()
    filters.keep_in_url()
    token = _framed.set(True)
    try:
        page.run()
    except InputError as problem:
        show.error(str(problem))
    except Exception:
        logging.getLogger("roadrisk").exception("The page %s failed", page.title)
        show.error("roadrisk could not finish this page. Your files are unharmed; the terminal has the details.")
    finally:
        _framed.reset(token)


def ensure() -> None:
    """Every page calls this first: on a cold server, a direct link runs the page's file without app.py."""
    if not _framed.get():
        run()
        st.stop()


def open_page(title: str, *kinds: Kind) -> DeltaGenerator:
    """Show the title, labelled if files of these kinds are simulated, and name any file that plays no part."""
    with st.spinner("Reading the files"):
        files = results.files()
    beside = show.title(title, any(file.account and file.account.simulated for file in files if file.kind in kinds))
    projects.notices()
    if unread := [file.name for file in files if file.problem]:
        show.warnings([f"Not read yet, so not in any result: {listed(unread)}. Its entry on the Data page says why."])
    return beside
