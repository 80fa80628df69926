"""Where nodes are drawn, and in which colours."""
