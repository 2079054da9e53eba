"""What to install where a command needs more than a student's bundle brings."""

import re
import sys
from importlib import metadata

from grader.files.resources import STAFF_EXTRA


def advice_on_missing_libraries() -> str:
    """It is "" where nothing is missing. It names each library, since kinegrade is not on PyPI."""
    try:
        required = metadata.requires("kinegrade") or []
    except metadata.PackageNotFoundError:
        return ""
    plain = (line.partition(";") for line in required)
    for_staff = [each for each, _, marker in plain if marker.strip() == f'extra == "{STAFF_EXTRA}"']
    missing = " ".join(f'"{each}"' for each in for_staff if not _is_installed(each))
    if not missing:
        return ""
    return (
        "This kinegrade came with a student's bundle, which installs only what a check needs. "
        f'For this command, run: "{sys.executable}" -m pip install {missing}'
    )


def _is_installed(requirement: str) -> bool:
    try:
        metadata.distribution(re.split(r"[^\w.-]", requirement)[0])
    except metadata.PackageNotFoundError:
        return False
    return True
