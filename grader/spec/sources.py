"""The files that a spec names: read from its folder, or from a copy sent to another machine."""

from __future__ import annotations

import posixpath
import re
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import unquote

from grader.errors import suggestion
from grader.files.problems import Place

MAX_FILE_BYTES = 20 * 2**20
_IMAGE = re.compile(r"!\[[^\]]*\]\(\s*(?:<([^>]+)>|([^\s)]+))")


def tidy_name(name: str) -> str:
    return posixpath.normpath(name.replace("\\", "/"))


class Sources:
    def __init__(self, folder: Path | None, copies: Mapping[str, bytes]) -> None:
        self.folder = folder
        self._copies = copies
        self.used: dict[str, bytes] = {}

    def read(self, name: str, place: Place) -> bytes | None:
        name = tidy_name(name)
        content = self._copies.get(name)
        path = (self.folder or Path()) / name
        if content is None and self.folder is not None and path.is_file():
            if path.stat().st_size > MAX_FILE_BYTES:
                place.report(f'"{name}" is larger than {MAX_FILE_BYTES >> 20} MB')
                return None
            try:
                content = path.read_bytes()
            except OSError as error:
                place.report(f'"{name}" cannot be read: {error.strerror}')
                return None
        if content is None:
            beside = [p.name for p in path.parent.glob("*")] if self.folder else []
            place.report(
                f'there is no file "{name}" beside the spec.{suggestion(path.name, beside)}'
            )
            return None
        self.used[name] = content
        return content

    def names_under(self, name: str) -> list[str]:
        """The files in a folder; just `name` where it is no folder."""
        name = tidy_name(name)
        inside = [copy for copy in self._copies if copy.startswith(f"{name}/")]
        if self.folder is not None:
            top = self.folder / name
            paths = (p.relative_to(top) for p in top.rglob("*") if p.is_file())
            inside = [f"{name}/{p.as_posix()}" for p in paths if "__pycache__" not in p.parts]
        return sorted(inside) or [name]

    def image(self, name: str, place: Place) -> str | None:
        return tidy_name(name) if name and self.read(name, place) is not None else None

    def markdown(self, text: str, place: Place) -> str:
        """The text, once the images that it shows are read."""
        for bracketed, plain in _IMAGE.findall(text):
            if not re.match(r"[a-z][a-z0-9+.-]+:", bracketed or plain):
                self.read(unquote(bracketed or plain), place)
        return text.strip()
