"""Writing files so that a reader, or a rerun after a crash, never meets half of one."""

import contextlib
import os
import sys
from pathlib import Path

from grader.errors import GraderFault, InputError


def write_atomically(path: Path, content: bytes | str) -> None:
    """Replace `path` with `content` (text as UTF-8), making its folder where needed."""
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        partial.write_bytes(data)
        os.replace(partial, path)
    except OSError as error:
        with contextlib.suppress(OSError):
            partial.unlink()
        raise unwritable(path, error) from error


def unwritable(path: Path, error: OSError) -> InputError | GraderFault:
    """The user's error where they chose a bad place, and else a fault."""
    message = f"{path}: cannot be written: {error.strerror}."
    if sys.platform == "win32" and isinstance(error, PermissionError):
        message += " If it is open in another program, such as Excel, close it and run this again."
    bad_place = (PermissionError, FileExistsError, NotADirectoryError, IsADirectoryError)
    return InputError(message) if isinstance(error, bad_place) else GraderFault(message)
