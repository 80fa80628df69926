"""Whole jobs that join several rooms, for the API and the command line."""
