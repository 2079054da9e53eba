"""Lets a user's own grader.py or reference.py live in one process with our packages.

Python has one place for each name. Where the user has a namesake, it gets that place, and ours
takes it only for the moment of an import that our own code makes.
"""

import builtins
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from types import ModuleType
from typing import Any

_HOME = os.path.dirname(os.path.dirname(os.path.dirname(os.path.abspath(__file__))))
_FOLDERS = {name: os.path.join(_HOME, name, "") for name in ("grader", "reference")}

_set_aside: dict[str, ModuleType | None] = {}  # ours; None until it is first needed


def make_room() -> None:
    """Changes nothing unless the user has a namesake."""
    for name in _FOLDERS:
        if name in _set_aside or not _has_namesake(name):
            continue
        if not _set_aside:
            _watch_imports()
        is_loaded = _is_ours(getattr(sys.modules.get(name), "__file__", None))
        _set_aside[name] = sys.modules.pop(name) if is_loaded else None


@contextmanager
def ours(name: str) -> Iterator[None]:
    """Within it, `name` means our package."""
    if name not in _set_aside:
        yield
        return
    before = sys.modules.get(name)
    try:
        sys.modules[name] = _set_aside[name] or _load(name)
        yield
    finally:
        sys.modules.pop(name, None)
        if before is not None:
            sys.modules[name] = before


def _has_namesake(name: str) -> bool:
    spec = PathFinder.find_spec(name)
    files = (getattr(sys.modules.get(name), "__file__", None), spec.origin if spec else None)
    return any(file and not _is_ours(file) for file in files)


def _is_ours(file: str | None) -> bool:
    return file is not None and os.path.abspath(file).startswith(tuple(_FOLDERS.values()))


def _load(name: str) -> ModuleType:
    spec = PathFinder.find_spec(name, [_HOME])
    assert spec and spec.loader
    _set_aside[name] = sys.modules[name] = module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _watch_imports() -> None:
    plain_import = builtins.__import__

    def watched(
        name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
    ) -> ModuleType:
        package = name.partition(".")[0]
        if package in _set_aside and globals and _is_ours(globals.get("__file__")):
            with ours(package):
                return plain_import(name, globals, locals, fromlist, level)
        return plain_import(name, globals, locals, fromlist, level)

    builtins.__import__ = watched
