import streamlit as st

from roadrisk.curves.settings import CRITERIA
from roadrisk.ui import bends, frame, show
from roadrisk.ui.controls import choose
from roadrisk.views import check_charts as charts
from roadrisk.views import curves as view
from roadrisk.views.colours import cluster_colour

frame.ensure()
assessment = bends.open_page("Model checks")
model, recogniser = assessment.model, bends.recogniser_of(assessment)
show.answer(f"{view.agreement_sentence(assessment)} {view.recognition_sentence(recogniser)}")
show.caption(view.process_sentence(assessment))

names = ["Measured against simulated", "Extreme values", "Classes", "Recognition"]
process, extremes, classes, recognition = st.tabs(names, key="model_checks tab", on_change="rerun")
if process.open or extremes.open:
    with process if process.open else extremes:
        modelled = {own.name: own for own in reversed(assessment.classes) if own.driving.model}
        if not modelled:
            show.lacking("No class has enough passes for a model. Upload more passes through this bend.")
        left, right = st.columns(2)
        with left:
            own = choose("Class", modelled)
        with right:
            criterion = choose("Criterion", {view.CRITERIA[key]: number for number, key in enumerate(CRITERIA)})
        if process.open:
            check, colour = bends.check_process(model, own.driving, criterion), cluster_colour(own.number)
            with left:
                show.chart(charts.density_chart(check, colour), "density")
                show.table(check.distances.round(3).reset_index(names="Law, and its distance"), "marginal_fits")
            with right:
                show.chart(charts.spectrum_chart(check, colour), "spectrum")
                show.table(check.moments.round(2).reset_index(names="moment").rename(columns=str.capitalize), "moments")
            show.text(view.stationarity_sentence(check.stationarity))
        else:
            show.chart(charts.tail_chart(assessment, own, criterion), "extreme_values")
            if len(laws := charts.tail_table(own, criterion)):
                show.table(laws, "extreme_value_laws")
            show.caption("The best law gives the probability where fewer than 20 simulated passes go over the limit.")
if classes.open:
    with classes, st.spinner("Trying the nine ways of finding classes"):
        show.table(view.methods_table(bends.compare_methods(model)), "separability")
        show.caption(
            "Higher means better separated; more classes raise it too. Change the method under Classes and model."
        )
if recognition.open:
    with recognition:
        show.text(view.recognition_sentence(recogniser))
        if recogniser and recogniser.accuracy is not None:
            show.chart(charts.zone_chart(recogniser), "entry_zone")
            show.caption(
                "The entry zone is the shortest whose own classes agree nearly as well as any with the full ones."
            )
            show.table(view.confusion_table(assessment, recogniser), "confusion")
            show.caption("Over 100 random splits, trained on 70% of the passes and tried on the other 30%.")
