"""The layout of a bundle, and how to find the one that a student is working in."""

import os
from pathlib import Path

from grader.errors import InputError

HIDDEN = ".kinegrade"
KEY_FILE = f"{HIDDEN}/practice.key"
MANIFEST_FILE = f"{HIDDEN}/manifest.json"
LAUNCHER = "kinegrade.py"
TEST_FILE = "test_practice.py"


def find_bundle() -> Path:
    """The launcher's folder, or else the nearest bundle at or above the working directory."""
    start = Path(os.environ.get("KINEGRADE_BUNDLE") or Path.cwd())
    for folder in (start, *start.parents):
        if os.path.isfile(folder / KEY_FILE):
            return folder
        if any(os.path.exists(folder / mark) for mark in (MANIFEST_FILE, TEST_FILE)):
            raise InputError(
                f"{folder / KEY_FILE} is missing. File managers and upload pages tend to leave "
                f"the hidden folder {HIDDEN} behind. Unpack the assignment's zip again, where you "
                "work (in a hosted notebook: upload the zip, then !unzip it), and copy your own "
                "files into it."
            )
    below = sorted(path.parent.parent.name for path in start.glob(f"*/{KEY_FILE}"))
    advice = (
        f'Go into the assignment\'s folder first: cd "{below[0]}" (in a notebook, %cd).'
        if below
        else "Unpack the assignment's whole zip, and work inside the folder that it makes."
    )
    raise InputError(f"There is no assignment in {start}: it has no folder {HIDDEN}. {advice}")
