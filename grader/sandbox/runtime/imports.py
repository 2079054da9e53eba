"""The assignment's import rules, enforced where an import happens."""

import builtins
import importlib
import os
import sys
from collections.abc import Callable, Sequence
from importlib.machinery import ModuleSpec, PathFinder
from types import FrameType, ModuleType
from typing import Any, NoReturn

from grader.sandbox.runtime.locations import Locations
from grader.sandbox.runtime.modules import OwnModules

ROBOTICS_LIBRARIES = frozenset(
    {
        *("roboticstoolbox", "spatialmath", "spatialgeometry", "modern_robotics", "pinocchio"),
        *("pybullet", "ikpy", "kinpy", "PyKDL", "kdl_parser_py", "pytransform3d", "transforms3d"),
        *("transformations", "tf_transformations", "urdfpy", "urchin", "yourdfpy", "pydrake"),
        *("mujoco", "klampt", "rbdl", "dartpy", "pink", "placo", "pybotics", "tinyik", "jaxlie"),
        *("pytorch_kinematics", "visual_kinematics", "dqrobotics", "robotics_toolbox", "robopy"),
    }
)
_STANDARD = os.path.dirname(os.__file__)
OUR_PACKAGES = ("grader", "reference")


class ForbiddenImport(ModuleNotFoundError):
    def __init__(self, name: str) -> None:
        super().__init__(f"{name} is not allowed in this assignment", name=name)


def is_banned(name: str, allow: Sequence[str], forbid: Sequence[str]) -> bool:
    """The rule with the longest dotted name wins."""
    while name:
        if name in forbid or name in allow:
            return name in forbid
        if name in ROBOTICS_LIBRARIES:
            return True
        name = name.rpartition(".")[0]
    return False


class ImportRules:
    """Sits on `__import__`, on `importlib.import_module` and first among the finders."""

    def __init__(self, allow: Sequence[str], forbid: Sequence[str], locations: Locations) -> None:
        self._allow, self._forbid, self._locations = allow, forbid, locations
        self._roots = ROBOTICS_LIBRARIES | {name.partition(".")[0] for name in forbid}
        self._robotics = ROBOTICS_LIBRARIES | {name.partition(".")[0] for name in allow}
        self._unguarded = [name for name in forbid if "." in name]
        self._libraries = tuple(os.path.join(path, "") for path in sys.path if path != _STANDARD)

    def install(self) -> None:
        plain_import, plain_import_module = builtins.__import__, importlib.import_module

        def checked_import(
            name: str, globals: Any = None, locals: Any = None, fromlist: Any = (), level: int = 0
        ) -> ModuleType:
            if not level and name.partition(".")[0] in self._roots:
                for item in fromlist or ("*",):
                    self._check(name if item == "*" else f"{name}.{item}")
            module = plain_import(name, globals, locals, fromlist, level)
            if self._unguarded:
                self._guard_attributes()
            return module

        def import_module(name: str, package: str | None = None) -> ModuleType:
            self._check(f"{package}{name}" if name.startswith(".") else name)
            module = plain_import_module(name, package)
            self._guard_attributes()
            return module

        builtins.__import__ = importlib.__import__ = checked_import
        importlib.import_module = import_module
        sys.meta_path.insert(0, self)
        self._guard_attributes()

    def find_spec(self, name: str, path: Any = None, target: Any = None) -> ModuleSpec | None:
        if name in OUR_PACKAGES:
            spec = self._own_module(name)
            if spec is None:
                raise ForbiddenImport(name)
            return spec
        banned_root = name in self._roots and is_banned(name, self._allow, self._forbid)
        if banned_root and (spec := self._own_module(name)):
            return spec  # even where the library is installed, and comes first on the path
        if not any(allowed.startswith(f"{name}.") for allowed in self._allow):
            self._check(name)
        return None

    def _own_module(self, name: str) -> ModuleSpec | None:
        """The student's module of this name: on their path, or else anywhere in the submission."""
        folders = [p for p in map(os.path.abspath, sys.path) if self._locations.is_inside(p)]
        spec = PathFinder.find_spec(name, folders)
        if spec and spec.origin:
            return spec
        finders = [finder for finder in sys.meta_path if isinstance(finder, OwnModules)]
        return finders[0].own_spec(name) if finders else None

    def _check(self, name: str) -> None:
        root = name.partition(".")[0]
        if root not in self._roots or not is_banned(name, self._allow, self._forbid):
            return
        if self._asked_by_student(root, sys._getframe(1)) and not self._is_own(root):
            whole = is_banned(root, self._allow, self._forbid)
            raise ForbiddenImport(root if whole else name)

    def _is_own(self, root: str) -> bool:
        """A student's own transformations.py is not the library of that name."""
        module = sys.modules.get(root)
        if module is None:
            return self._own_module(root) is not None
        places = getattr(module, "__path__", None) or [getattr(module, "__file__", None) or ""]
        return all(map(self._locations.is_inside, places))

    def _asked_by_student(self, root: str, frame: FrameType | None) -> bool:
        """Looks through the standard library and `exec` to whoever really wants the module."""
        while frame is not None:
            filename = frame.f_code.co_filename
            if self._locations.is_instructors(filename):
                return False
            if self._locations.is_students(filename):
                return True
            name = str(frame.f_globals.get("__name__"))
            in_library = filename.startswith(self._libraries) and not name.startswith("grader.")
            if in_library and getattr(sys.modules.get(name), "__dict__", None) is frame.f_globals:
                # A general library imports a robotics one only on someone's behalf.
                robotic = name.partition(".")[0] in self._robotics
                if robotic or root not in ROBOTICS_LIBRARIES:
                    return False
            frame = frame.f_back
        return True

    def _guard_attributes(self) -> None:
        """`np.linalg` needs no import of its own, so a dotted ban also covers the attribute."""
        for name in list(self._unguarded):
            parent, _, attribute = name.rpartition(".")
            module = sys.modules.get(parent)
            if module is not None and name in self._unguarded:
                self._unguarded.remove(name)
                guard = _Guard(name, self._check)
                module.__class__ = type("module", (type(module),), {attribute: guard})


class _Guard:
    """Shows students a placeholder for one attribute of a module, and libraries the real thing."""

    def __init__(self, name: str, check: Callable[[str], None]) -> None:
        self._name, self._check = name, check
        self._attribute = name.rpartition(".")[2]

    def __get__(self, module: ModuleType, owner: object = None) -> Any:
        try:
            self._check(self._name)
        except ForbiddenImport:
            return _Placeholder(self._name)  # `from numpy import *` must not fail
        try:
            return vars(module)[self._attribute]
        except KeyError:
            raise AttributeError(self._attribute) from None

    def __set__(self, module: ModuleType, value: object) -> None:
        vars(module)[self._attribute] = value

    def __delete__(self, module: ModuleType) -> None:
        del vars(module)[self._attribute]


class _Placeholder:
    def __init__(self, name: str) -> None:
        self.__name = name

    def __getattr__(self, attribute: str) -> NoReturn:
        raise ForbiddenImport(self.__name)

    def __call__(self, *args: object, **kwargs: object) -> NoReturn:
        raise ForbiddenImport(self.__name)
