"""Saved projects: each upload as it came, the answers about it, and the settings. The rest is derived."""
