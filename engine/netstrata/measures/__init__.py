"""Scores of clusterings and of single communities."""
