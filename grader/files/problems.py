"""Collects everything that is wrong with a YAML file, so that one run reports all of it."""

from __future__ import annotations

from dataclasses import dataclass, field, replace

from grader.errors import InputError

Path = tuple[str | int, ...]


@dataclass(frozen=True)
class Place:
    """A position in the file, at which problems can be reported."""

    file: str
    path: Path = ()
    subject: str = ""  # such as 'robot "arm"'
    lines: dict[Path, int] = field(default_factory=dict)
    problems: list[tuple[int, str]] = field(default_factory=list)

    def __truediv__(self, key: str | int) -> Place:
        return replace(self, path=(*self.path, key))

    def about(self, subject: str) -> Place:
        return replace(self, subject=subject)

    @property
    def line(self) -> int:
        """The line of this value, or of the nearest one around it that was written."""
        written = (self.path[:size] for size in range(len(self.path), -1, -1))
        return next((self.lines[path] for path in written if path in self.lines), 1)

    def respell(self, written: str, key: str) -> None:
        """Let the lines under the key as it was `written` be found under its usual spelling."""
        size = len(self.path)
        for path, line in list(self.lines.items()):
            if path[: size + 1] == (*self.path, written):
                self.lines[(*self.path, key, *path[size + 1 :])] = line

    def report(self, cause: str, line: int | None = None) -> None:
        line = line or self.line
        ending = "" if cause.endswith((".", "?")) else "."
        subject = f"{self.subject}: " if self.subject else ""
        self.problems.append((line, f"{self.file}:{line}: {subject}{cause}{ending}"))

    def raise_problems(self) -> None:
        if self.problems:
            ordered = sorted(dict.fromkeys(self.problems), key=lambda problem: problem[0])
            raise InputError("\n".join(message for _, message in ordered))
