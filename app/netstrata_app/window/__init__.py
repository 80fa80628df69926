"""The main window: its actions, toolbar, docks and start page."""
