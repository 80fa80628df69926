"""Saves and reopens all the work. docs/workspace.md gives the format."""
