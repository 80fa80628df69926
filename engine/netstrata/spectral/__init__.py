"""Kernel spectral clustering's model, shared by the methods and views that use its eigenspace."""
