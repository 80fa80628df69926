"""Which clustering to trust: any two side by side, and all methods at once."""
