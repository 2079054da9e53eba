"""The layout of a bundle, and how to find the one that a student is working in."""

import os
from pathlib import Path

from grader.errors import InputError
from grader.wording.messages import message

HIDDEN = ".kinegrade"
KEY_FILE = f"{HIDDEN}/practice.key"
MANIFEST_FILE = f"{HIDDEN}/manifest.json"
HANDOUT = "handout.html"
LAUNCHER = "kinegrade.py"
TEST_FILE = "test_practice.py"


def working_folder() -> Path:
    return Path(os.environ.get("KINEGRADE_BUNDLE") or Path.cwd())


def holds_a_script(folder: Path) -> bool:
    """Whether a check is likely to run code. Work that is all on paper comes without a script."""
    if not (folder / "answers.txt").is_file():
        return True
    return any(path.name not in (LAUNCHER, TEST_FILE) for path in folder.glob("*.py"))


def find_bundle() -> Path:
    """The launcher's folder, or else the nearest bundle at or above the working directory."""
    start = working_folder()
    for folder in (start, *start.parents):
        if os.path.isfile(folder / KEY_FILE):
            return folder
        if any(os.path.exists(folder / mark) for mark in (MANIFEST_FILE, TEST_FILE)):
            raise InputError(
                message(
                    "{file} is missing. File managers and upload pages tend to leave the hidden "
                    "folder {hidden} behind. Unpack the assignment's zip again, where you work (in "
                    "a hosted notebook: upload the zip, then `!unzip` it), and copy your own files "
                    "into it.",
                    file=str(folder / KEY_FILE),
                    hidden=HIDDEN,
                )
            )
    below = sorted(path.parent.parent.name for path in start.glob(f"*/{KEY_FILE}"))
    advice = message("Unpack the assignment's whole zip, and work inside the folder that it makes.")
    if below:
        advice = message(
            "Go into the assignment's folder first: `{command}` (in a notebook, `%cd`).",
            command=f'cd "{below[0]}"',
        )
    raise InputError(
        message(
            "There is no assignment in {folder}: it has no folder {hidden}. {advice}",
            folder=str(start),
            hidden=HIDDEN,
            advice=advice,
        )
    )
