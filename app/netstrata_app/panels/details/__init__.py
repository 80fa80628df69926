"""Describes what is selected."""
