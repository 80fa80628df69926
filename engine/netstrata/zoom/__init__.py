"""Who is close to a seed node."""
