"""Tables, networks and trees out, for other programs."""
