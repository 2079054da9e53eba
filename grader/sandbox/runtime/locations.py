"""Whose code a file name stands for, and how to name a line of it to the student."""

import os
from types import TracebackType

ADAPTER_FILE = "<adapter>"
_CELL = ", cell "


class Locations:
    def __init__(self, root: str, provided: list[str]) -> None:
        self._root = os.path.join(root, "")
        self._instructors = {ADAPTER_FILE, *(self.path(name) for name in provided)}

    def path(self, name: str, cell: int = 0) -> str:
        """The file name that code from the submission's file `name` is compiled under."""
        return self._root + name.replace("/", os.sep) + (f"{_CELL}{cell}" if cell else "")

    def is_inside(self, path: str) -> bool:
        return os.path.join(path, "").startswith(self._root)

    def is_instructors(self, filename: str) -> bool:
        return filename in self._instructors

    def is_students(self, filename: str) -> bool:
        return filename.startswith(self._root) and filename not in self._instructors

    def label(self, filename: str, line: int) -> str:
        name = filename.removeprefix(self._root).replace(os.sep, "/")
        return f"{name}, line {line}" if _CELL in name else f"{name}:{line}"

    def without_root(self, text: str) -> str:
        return text.replace(self._root, "")

    def innermost(self, traceback: TracebackType | None) -> str:
        """The last line of the student's own that a traceback passes through, or ""."""
        found = None
        while traceback is not None:
            if self.is_students(traceback.tb_frame.f_code.co_filename):
                found = traceback
            traceback = traceback.tb_next
        return self.label(found.tb_frame.f_code.co_filename, found.tb_lineno) if found else ""
