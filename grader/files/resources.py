"""Where the shipped folders are: inside the package in a wheel, beside it in a checkout."""

from pathlib import Path

PACKAGE = Path(__file__).resolve().parents[1]


def _shipped(name: str) -> Path:
    inside = PACKAGE / name
    return inside if inside.is_dir() else PACKAGE.parent / name


ASSIGNMENTS = _shipped("assignments")
STUDENT_TEMPLATE = _shipped("student_template")
DEMO_CLASS = PACKAGE / "demo"
DEMO_TOUR = PACKAGE / "demo_tour"  # specs, each with a folder of one example submission

# Why the folders above may be absent: see grader.publish.wheel.
STUDENTS_EDITION = (
    "This kinegrade came with a student's bundle, so it has no shipped assignments or examples. "
    "Install it from its repository to get them."
)
STAFF_EXTRA = "staff"  # of that wheel: the libraries that a check does not need
