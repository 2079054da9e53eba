"""Writing files so that a reader, or a rerun after a crash, never meets half of one."""

import contextlib
import os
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
        bad_place = (PermissionError, FileExistsError, NotADirectoryError, IsADirectoryError)
        kind = InputError if isinstance(error, bad_place) else GraderFault
        raise kind(f"{path}: cannot be written: {error.strerror}.") from error
