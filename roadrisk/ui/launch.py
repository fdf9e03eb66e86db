"""Starting the dashboard's server."""

import os
import sys

from streamlit.web import cli

from roadrisk.resources import APP_FOLDER


def launch(port: int | None) -> None:
    # Streamlit reads the settings that stand beside app.py. Flags outrank a user's own, which suit other apps.
    arguments = ["run", str(APP_FOLDER / "app.py"), "--server.address=127.0.0.1", "--browser.gatherUsageStats=false"]
    if port:
        arguments.append(f"--server.port={port}")
    if sys.platform == "linux" and not {"DISPLAY", "WAYLAND_DISPLAY"} & os.environ.keys():
        arguments.append("--server.headless=true")
    cli.main(arguments, prog_name="streamlit")
