"""Two-dimensional pictures of networks and of eigenspaces."""
