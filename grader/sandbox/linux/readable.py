"""Which files a student's process may read: Python, its libraries, and what they link to."""

import os
import sys
from collections.abc import Iterator, Sequence

from grader.sandbox.runtime.imports import OUR_PACKAGES

_LIBRARY_FOLDERS = ("/lib", "/lib64", "/usr/lib", "/usr/lib64", "/usr/local/lib", "/nix/store")
_SYSTEM_DATA = (
    *("/etc/ld.so.cache", "/etc/localtime", "/etc/mime.types", "/usr/share/zoneinfo"),
    *("/usr/share/fonts", "/usr/share/matplotlib", "/etc/matplotlibrc"),
    *("/dev/urandom", "/dev/zero", "/proc/cpuinfo", "/proc/meminfo", "/sys/devices/system/cpu"),
)


def readable_paths(hide: Sequence[str], more: Sequence[str] = ()) -> tuple[list[str], list[str]]:
    """The trees to read, and the folders to list only. Landlock can only grant, so a tree that
    holds a hidden place is granted entry by entry, around it."""
    prefixes = [os.path.join(prefix, "lib") for prefix in {sys.prefix, sys.base_prefix}]
    libraries = {os.path.realpath(path) for path in (*_LIBRARY_FOLDERS, *prefixes)}
    search_path = {os.path.realpath(path) for path in sys.path}
    installed = (
        os.path.join(folder, package)
        for folder in search_path.union(*map(_package_folders, libraries))
        for package in OUR_PACKAGES
    )
    hidden = {os.path.realpath(path) for path in (*hide, *filter(os.path.exists, installed))}
    trees = libraries | search_path | {os.path.realpath(path) for path in (*_SYSTEM_DATA, *more)}
    read = [path for tree in trees for path in _around(tree, hidden)]
    return [*read, *_shared_objects()], sorted(search_path)


def _entries(folder: str) -> list[os.DirEntry[str]]:
    try:
        with os.scandir(folder) as scan:
            return list(scan)
    except OSError:
        return []


def _package_folders(library: str) -> Iterator[str]:
    """Where another Python on this machine may have its own copy of kinegrade."""
    for entry in _entries(library):
        if entry.name.startswith("python"):
            yield from (f"{entry.path}/{kind}-packages" for kind in ("site", "dist"))


def _around(tree: str, hidden: set[str]) -> Iterator[str]:
    if not any(place.startswith(f"{tree}/") for place in hidden):
        yield tree
        return
    for entry in _entries(tree):
        if not entry.is_symlink():
            if entry.path not in hidden:
                yield from _around(entry.path, hidden)
        elif tree.endswith("-packages"):  # some installers link each package in
            target = os.path.join(os.path.realpath(entry.path), "")
            if not any(f"{p}/".startswith(target) or target.startswith(f"{p}/") for p in hidden):
                yield target


def _shared_objects() -> Iterator[str]:
    for folder in filter(os.path.isabs, os.environ.get("LD_LIBRARY_PATH", "").split(":")):
        for entry in _entries(folder):
            if (entry.name.endswith(".so") or ".so." in entry.name) and entry.is_file():
                yield entry.path
