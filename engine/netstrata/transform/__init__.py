"""The steps that lead from a source network to the one that is analysed."""
