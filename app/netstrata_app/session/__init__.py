"""Starts the engine's slow work for the open document, and puts what comes back into the state."""

from netstrata_app.session.core import Session
from netstrata_app.session.lanes import Lane

__all__ = ["Lane", "Session"]
