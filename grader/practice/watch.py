"""Noticing that a student has saved a file. It polls, which works on every file system."""

import contextlib
import os
from collections.abc import Collection, Iterator
from pathlib import Path
from time import sleep

from grader.intake.archives import is_junk

_PAUSE = 0.2


def _state(folder: Path, ignored: Collection[Path]) -> dict[Path, tuple[int, int]]:
    state = {}
    for parent, folders, files in os.walk(folder):
        if "pyvenv.cfg" in files and parent != str(folder):
            folders[:], files[:] = [], []
        folders[:] = [name for name in folders if not is_junk(name)]
        for name in files:
            path = Path(parent, name)
            if not is_junk(name) and path not in ignored:
                with contextlib.suppress(OSError):  # editors save by renaming
                    status = path.stat()
                    state[path] = (status.st_mtime_ns, status.st_size)
    return state


def saves(folder: Path, ignored: Collection[Path] = ()) -> Iterator[None]:
    """Yields at once, and then whenever the files have changed and come to rest."""
    checked = latest = _state(folder, ignored)
    yield
    while True:
        sleep(_PAUSE)
        previous, latest = latest, _state(folder, ignored)
        if latest == previous != checked:
            checked = latest
            yield
