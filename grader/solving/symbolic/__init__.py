"""Closed forms of a robot, as short as a textbook writes them. Only this package uses sympy."""
