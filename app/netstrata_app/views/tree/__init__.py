"""The views that share the leaf axis: the dendrogram and the heat map."""
