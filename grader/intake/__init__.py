"""Reads what a student handed in, and picks the file to grade."""

from grader.intake.errors import IntakeError
from grader.intake.submission import Submission, read_submission

__all__ = ["IntakeError", "Submission", "read_submission"]
