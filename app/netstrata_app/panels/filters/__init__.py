"""The list of filters, and an editor for each."""
