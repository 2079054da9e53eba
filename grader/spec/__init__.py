"""Reads and checks an assignment's spec."""

from grader.spec.loader import assignment_from_files, load_assignment, shipped_ids

__all__ = ["assignment_from_files", "load_assignment", "shipped_ids"]
