"""Reads MATLAB files as text: their functions, and which of them answer the exercises."""
