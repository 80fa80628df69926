"""The Netstrata program: its window and its command line. Nothing here is public API."""
