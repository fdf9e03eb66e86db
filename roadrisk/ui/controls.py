"""Widgets whose values live outside them, and so survive a change of page."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import streamlit as st

from roadrisk.ui import session

T = TypeVar("T")


def bound(key: str, value: T, store: Callable[[T], object]) -> dict[str, Any]:
    """Arguments that make a widget show `value`, and hand any new one to `store`."""
    if key not in st.session_state or st.session_state[key] != value:
        st.session_state[key] = value
    return {"key": key, "on_change": lambda: store(st.session_state[key])}


def setting(name: str, value: Any = None) -> dict[str, Any]:
    """Bind a widget to a setting of the open project. `value` is what it shows in place of the stored one."""
    shown = getattr(session.project().settings, name) if value is None else value
    return bound(f"setting {name}", shown, lambda new: session.change_settings(**{name: new}))


def remembered(key: str) -> Any:
    return st.session_state.get("choices", {}).get((session.project().name, key))


def remember(key: str, value: object) -> None:
    st.session_state.setdefault("choices", {})[session.project().name, key] = value


def choose(
    label: str, options: Mapping[str, T], key: str | None = None, default: int = 0, help: str | None = None
) -> T:
    """A select box, which shows its options as typed. Pages that use one key share the choice."""
    key, names = key or label, list(options)
    name = remembered(key) if remembered(key) in options else names[default]
    st.selectbox(label, names, help=help, **bound(f"choice {key}", name, lambda new: remember(key, new)))
    return options[name]
