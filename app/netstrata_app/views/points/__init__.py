"""The views that draw nodes as points: the network and the eigenspace."""
