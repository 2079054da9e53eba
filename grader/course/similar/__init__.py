"""Pairs of submissions that deserve a look. It is evidence for the staff, and changes no grade."""
