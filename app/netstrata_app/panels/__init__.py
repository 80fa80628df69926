"""Tables, lists and controls beside the views."""
