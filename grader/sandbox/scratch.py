"""A Sandbox's folder on disk: the student's scratch space, and the progress file beside it."""

import contextlib
import mmap
import os
import sys
import time
from itertools import count

from grader.sandbox import limits, wire

_PREFIX = "kinegrade-sandbox-"
_UNCLAIMED_SECONDS = 60  # between making a folder and locking it
# On Windows an open file cannot be removed. A virtualenv's Python dies a moment after its
# launcher, which is what we wait for, and virus scanners open each new file.
_RETRIES = 60 if sys.platform == "win32" else 0


class Scratch:
    def __init__(self) -> None:
        import tempfile

        self.root = os.path.realpath(tempfile.mkdtemp(prefix=_PREFIX))
        self.work = os.path.join(self.root, "work")
        self.progress_path = os.path.join(self.root, "progress")
        self._progress = open(self.progress_path, "w+b", buffering=0)  # noqa: SIM115
        if sys.platform != "win32":
            import fcntl

            with contextlib.suppress(OSError):
                fcntl.flock(self._progress, fcntl.LOCK_EX)
        self.reset()

    def reset(self) -> None:
        """Leaves nothing of one student for the next."""
        if not os.path.isdir(self.work):
            os.mkdir(self.work)
        _empty_patiently(self.work)
        self._progress.seek(0)
        self._progress.write(bytes(mmap.PAGESIZE))  # all that its mapping can reach

    def progress(self) -> tuple[float, ...]:
        self._progress.seek(0)
        data = self._progress.read(wire.PROGRESS.size) or b""
        return wire.PROGRESS.unpack(data.ljust(wire.PROGRESS.size, b"\0"))

    def is_overfull(self) -> bool:
        folders, size, entries = [self.work], 0, 0
        while folders:
            try:
                with os.scandir(folders.pop()) as scan:
                    for entry in scan:
                        size += entry.stat(follow_symlinks=False).st_size
                        entries += 1
                        if size > limits.SCRATCH_BYTES or entries > limits.SCRATCH_ENTRIES:
                            return True
                        if entry.is_dir(follow_symlinks=False):
                            folders.append(entry.path)
            except (FileNotFoundError, NotADirectoryError):
                continue
            except OSError:
                return True  # too deep or locked, so it cannot be measured
        return False

    def remove(self) -> None:
        self._progress.close()
        remove_tree(self.root)
        _sweep(os.path.dirname(self.root))


def remove_tree(folder: str) -> None:
    with contextlib.suppress(OSError):
        _empty_patiently(folder)
        os.rmdir(folder)


def _empty_patiently(folder: str) -> None:
    for _ in range(_RETRIES):
        with contextlib.suppress(PermissionError):
            return _empty(folder)
        time.sleep(0.05)
    return _empty(folder)


def _empty(folder: str) -> None:
    """Unlike shutil.rmtree, this copes with any depth and with folders made unreadable."""
    pending, serial = [folder], count()
    while pending:
        current = pending.pop()
        with os.scandir(current) as scan:
            entries = list(scan)
        for entry in entries:
            if entry.is_dir(follow_symlinks=False):
                os.chmod(entry.path, 0o700)
                pending.append(os.path.join(folder, f".{time.time_ns()}-{next(serial)}"))
                os.rename(entry.path, pending[-1])
            else:
                if sys.platform == "win32":
                    os.chmod(entry.path, 0o600)
                os.unlink(entry.path)
        if current != folder:
            os.rmdir(current)


def _sweep(temporary: str) -> None:
    """Removes the folders of graders that were killed together with their warm parents."""
    for name in os.listdir(temporary):
        if not name.startswith(_PREFIX):
            continue
        folder = os.path.join(temporary, name)
        with contextlib.suppress(OSError):
            status = os.lstat(folder)
            if time.time() - status.st_mtime < _UNCLAIMED_SECONDS or os.path.islink(folder):
                continue
            progress = os.path.join(folder, "progress")
            if sys.platform == "win32":
                os.unlink(progress)  # fails while its owner has it open
            else:
                import fcntl

                if status.st_uid != os.getuid():
                    continue
                with open(progress, "rb") as file:
                    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
            remove_tree(folder)
