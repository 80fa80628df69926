"""Starts the engine's slow work for the open document, and puts what comes back into the store."""

from netstrata_app.session.core import Lane, Session

__all__ = ["Lane", "Session"]
