"""Small parts shared by views, panels and dialogs."""
