"""Outlives a killed grader just long enough to end its student's process and remove its folder."""

import contextlib
import os
import signal
import sys
import time
from typing import Any

from grader.sandbox.scratch import remove_tree


def main(settings: dict[str, Any]) -> None:
    student = 0
    for line in sys.stdin:  # ends when the grader does
        student = int(line)
    if student:
        with contextlib.suppress(OSError):
            if sys.platform == "win32":
                os.kill(student, signal.SIGTERM)
            else:
                os.killpg(student, signal.SIGKILL)
        time.sleep(0.2)  # for it to let go of its files
    remove_tree(settings["root"])
