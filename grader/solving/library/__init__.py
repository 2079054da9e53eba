"""Plain numpy code, of which each `solution.py` gets a copy of what it uses.

kinegrade reads these files as text. They may use numpy and each other, and nothing else.
"""
