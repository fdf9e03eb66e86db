import streamlit as st

from roadrisk.errors import InputError
from roadrisk.markings.doubts import lifetimes_need
from roadrisk.ui import campaigns, files, frame, projects, results, show
from roadrisk.views import condition

frame.ensure()
try:
    study = campaigns.open_page("Data")
except InputError as problem:  # files that cannot go together: the list below must still let one be removed
    study = None
    show.error(str(problem))

history = study.history if study else None
if study:
    show.answer(condition.condition_sentence(study.selected))
    show.figures(condition.condition_figures(study.selected))
    show.warnings(study.doubts)
    if need := lifetimes_need(study.history):
        show.info(need)
elif any(file.data for file in results.files()):
    show.answer("These files hold no inspection readings, so there is no condition to show.")
elif not results.files():
    show.answer("Upload your inspection campaigns to see which stretches wear alike and how long markings last.")
with st.container(horizontal=True, gap="medium"):
    if history:
        show.link("clusters", "Which stretches wear alike")
    if results.data("lifetimes") or (history and len(history.cycles)):
        show.link("lifetimes", "How long markings last")
    if results.data("components") or (history and len(history.cycles)):
        show.link("maintenance", "When to repaint")
    if results.data("passes"):
        show.link("curve_risk", "How risky the bend is")

files.uploader("Drop in campaigns, works, markers, passes through a bend, tables, or an exported project")
files.templates()
files.file_list()
projects.controls()

if study and history:
    show.heading("Thresholds and condition")
    campaigns.threshold_controls(history)
    show.table(condition.condition_table(study.selected), "condition")
    show.heading("Campaigns")
    show.text(condition.survey_sentence(history.survey))
    campaigns.campaign_controls(history)
    show.table(condition.campaign_table(history), "campaigns")
