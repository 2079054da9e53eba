"""How the student's folders hang together: the graded file's package, and where a module lies.

Paths here are those of the submission, with forward slashes. Its top folder is "".
"""

import posixpath
import re
import sys
from collections.abc import Iterator, Mapping
from functools import cached_property
from typing import NamedTuple

_UNNAMED = "submitted"  # stands for a package whose folder has no name that Python can use
_FROM = re.compile(r"^[ \t]*from[ \t]+([\w.]+)[ \t]+import[ \t(\n]*(\w*)", re.MULTILINE)
_IMPORT = re.compile(r"^[ \t]*import[ \t]+([\w., \t]+)", re.MULTILINE)


class Package(NamedTuple):
    name: str
    folder: str


class Layout:
    def __init__(self, files: Mapping[str, bytes], entry: str) -> None:
        self.scripts = {name: data for name, data in files.items() if name.endswith(".py")}
        self.home = posixpath.dirname(entry)
        self._entry = entry

    @cached_property
    def _members(self) -> set[str]:
        """Each script without its suffix, and each folder that holds one."""
        folders = {folder for name in self.scripts for folder in folders_above(name)}
        return folders | {name.removesuffix(".py") for name in self.scripts}

    def has_module(self, name: str) -> bool:
        return any(posixpath.basename(member) == name for member in self._members)

    def package_of_entry(self, source: str) -> Package | None:
        """The top package, if the graded file's imports show that it ran as a member of one."""
        imports = list(_imports(source))
        level = max((len(name) - len(name.lstrip(".")) for name in imports), default=0)
        if level:  # it does not name its package, but its neighbours may
            imports += self._all_imports
        above = folders_above(self._entry)
        for folder in above[max(level - 1, 0) : -1]:
            if any(self._names_package(name, folder) for name in imports):
                return Package(posixpath.basename(folder), folder)
        if not level:
            return None
        # As high as can be, since other members may climb higher than this one.
        top = next((folder for folder in above if "." in posixpath.basename(folder)), "")
        return Package(_UNNAMED, top)

    def folder_with(self, module: str) -> str | None:
        """Where the student's own path may have led: to the namesake nearest the graded file."""
        found = [m for m in self._members if posixpath.basename(m) == module]
        distances = {member: self._distance(member) for member in found}
        nearest = sorted(m for m in found if distances[m] == min(distances.values()))
        if len({self._content(member) for member in nearest}) != 1:
            return None
        return posixpath.dirname(nearest[0])

    def is_lost_folder(self, package: str) -> bool:
        """Whether `package` is the folder that the files were in, before an upload dropped it."""
        dotted = [name.split(".") for name in self._all_imports]
        inside = [parts[1] for parts in dotted if parts[0] == package and len(parts) > 1]
        return any(posixpath.join(self.home, member) in self._members for member in inside)

    @cached_property
    def _all_imports(self) -> list[str]:
        sources = [data.decode("utf-8", "replace") for data in self.scripts.values()]
        return [name for source in sources for name in _imports(source)]

    def _names_package(self, imported: str, folder: str) -> bool:
        """A folder called `math` or `sympy` is not what `import sympy` means."""
        first, _, rest = imported.partition(".")
        if first != posixpath.basename(folder) or first in (*sys.stdlib_module_names, "numpy"):
            return False
        beside = posixpath.join(self.home, first)
        if beside in self._members and f"{beside}.py" not in self.scripts:
            return False  # it means the package beside the graded file
        if posixpath.join(folder, rest.partition(".")[0]) in self._members:
            return True
        is_overshadowed = beside in self._members and f"{beside}.py" != self._entry
        return f"{folder}/__init__.py" in self.scripts and not is_overshadowed

    def _distance(self, member: str) -> tuple[bool, int, int]:
        """A bare folder comes last, as in Python: it may be the repository around its namesake."""
        is_bare = not {f"{member}.py", f"{member}/__init__.py"} & self.scripts.keys()
        mine, theirs = set(folders_above(self._entry)), set(folders_above(member))
        return is_bare, len(mine - theirs), len(theirs - mine)

    def _content(self, member: str) -> bytes | str:
        return self.scripts.get(f"{member}.py", member)


def folders_above(name: str) -> list[str]:
    """The nearest first, and "" last."""
    parts = name.split("/")[:-1]
    return ["/".join(parts[:end]) for end in range(len(parts), -1, -1)]


def _imports(source: str) -> Iterator[str]:
    """`from a.b import c` gives "a.b.c", and `from . import c` gives ".c"."""
    for module, name in _FROM.findall(source):
        yield module + name if module.endswith(".") else f"{module}.{name}"
    for names in _IMPORT.findall(source):
        yield from (name.split()[0] for name in names.split(",") if name.strip())
