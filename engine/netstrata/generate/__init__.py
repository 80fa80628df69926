"""Networks with known communities."""
