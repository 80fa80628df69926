"""What the window shows. Everything but `store` is immutable and free of Qt, so workers may read it."""
