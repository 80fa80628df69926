"""What the window shows. Everything but `owner` and `history` is immutable and free of Qt, so workers may read it."""
