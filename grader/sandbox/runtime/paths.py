"""Finds a file that was handed in under the path that worked on the student's own machine."""

import builtins
import functools
import io
import os
import pathlib
import re
import sys
from collections.abc import Callable, Iterable
from typing import Any

from grader.sandbox.runtime.layout import folders_above
from grader.sandbox.runtime.locations import Locations

# Windows, macOS, Linux and Colab.
_OWN_MACHINE = re.compile(r"[A-Za-z]:/|/(Users|home|content)/")


class ForgivingPaths:
    """A path that leads nowhere is tried again: with either slash, in any letter case, from the
    folders above the graded file, and without the folders of the student's own machine."""

    def __init__(self, names: Iterable[str], entry: str, locations: Locations) -> None:
        self._locations = locations
        self._starts = folders_above(entry)
        self._files = {name.casefold(): name for name in sorted(names, reverse=True)}
        self._folders = {
            folder.casefold(): folder
            for name in self._files.values()
            for folder in folders_above(name)
        }

    def install(self) -> None:
        takers: list[tuple[object, tuple[str, ...]]] = [
            (builtins, ("open",)),
            (io, ("open",)),
            (os, ("stat", "listdir", "scandir", "chdir")),
            # These hold on to the plain functions: Python 3.10's paths, and np.loadtxt.
            (pathlib.Path, ("open", "stat")),
            (sys.modules.get("numpy.lib._datasource"), ("open",)),
        ]
        for owner, names in takers:
            for name in names:
                if hasattr(owner, name):
                    setattr(owner, name, self._forgiving(getattr(owner, name)))

    def _forgiving(self, plain: Callable[..., Any]) -> Callable[..., Any]:
        @functools.wraps(plain)
        def retrying(*arguments: Any, **options: Any) -> Any:
            try:
                return plain(*arguments, **options)
            except OSError:
                given = arguments[0] if arguments else None
                meant = self._meant(str(given)) if isinstance(given, str | pathlib.Path) else None
                if meant is None or options.get("dir_fd") is not None:
                    raise
            path = pathlib.Path(meant) if isinstance(given, pathlib.Path) else meant
            return plain(path, *arguments[1:], **options)

        return retrying

    def _meant(self, given: str) -> str | None:
        path = given.replace("\\", "/")
        whole = os.path.abspath(path)
        is_library = whole.startswith((sys.prefix, sys.base_prefix))
        if _OWN_MACHINE.match(path) and not self._locations.is_inside(os.path.normpath(path)):
            parts = [] if is_library else path.split("/")
            found = self._file_among("/".join(parts[start:]) for start in range(1, len(parts)))
        else:
            found = self._respelt(whole)
            if found is None and not os.path.isabs(path):
                found = self._file_among([path])
        return None if found is None else self._locations.path(found)

    def _respelt(self, whole: str) -> str | None:
        """The file or folder that Windows would find there."""
        if not self._locations.is_inside(whole):
            return None
        name = self._locations.without_root(whole).replace(os.sep, "/")
        return self._files.get(name.casefold()) or self._folders.get(name.casefold())

    def _file_among(self, paths: Iterable[str]) -> str | None:
        for path in paths:
            for start in self._starts:
                name = os.path.normpath(os.path.join(start, path)).replace(os.sep, "/")
                if name.casefold() in self._files:
                    return self._files[name.casefold()]
        return None
