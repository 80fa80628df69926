"""What the window shows. Everything but `state` is immutable and free of Qt, so workers may read it."""
