"""Networks and results as plain data, for workspace files. docs/workspace.md gives the format."""
