"""The dashboard's entry point. `roadrisk` starts it, and so does `streamlit run app.py`."""

from roadrisk.ui import frame

frame.run()
