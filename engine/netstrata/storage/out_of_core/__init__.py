"""The store: a network too large for memory, as a folder of arrays."""
