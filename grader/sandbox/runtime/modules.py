"""Lets the student's modules import one another as they did on the student's machine."""

from __future__ import annotations

import importlib
import os
import posixpath
import sys
from collections.abc import Callable, Sequence
from importlib.machinery import FileFinder, ModuleSpec, SourceFileLoader
from importlib.util import module_from_spec, spec_from_file_location
from types import ModuleType
from typing import Any

from grader.sandbox.runtime.layout import Layout, Package
from grader.sandbox.runtime.locations import Locations
from grader.sandbox.wire import LoadPlan

RunSource = Callable[[str, str, dict[str, Any]], None]  # source, file name, namespace


class OwnModules:
    """It is the last of Python's finders, so it finds only what an ordinary import does not."""

    def __init__(self, plan: LoadPlan, locations: Locations, run_source: RunSource) -> None:
        self.entry = ModuleType("submission")
        self.layout = Layout(plan["files"], plan["entry"])
        self._plan, self._locations, self._run_source = plan, locations, run_source
        self._sources = {locations.path(name): data for name, data in self.layout.scripts.items()}
        self._run_entry: Callable[[], None] | None = None  # until it has begun
        self._invented: set[str] = set()

    def has_module(self, name: str) -> bool:
        return name in self._invented or self.layout.has_module(name)

    def load_entry(self, run_entry: Callable[[], None]) -> None:
        """Gives the graded file its place among the modules, and has `run_entry` fill it."""
        self._run_entry = run_entry
        self.entry.__file__ = self._locations.path(self._plan["entry"])
        sys.path_hooks.insert(0, self._finder_for)
        sys.meta_path.append(self)
        script = dict(self._plan["cells"]).get(0, "")  # a notebook is no member of a package
        if package := self.layout.package_of_entry(script):
            self._enter_package(package)
        else:
            self._add_to_path(self.layout.home)
        if self._is_entry_waiting:  # or else a package's __init__.py has imported it
            self._register_entry()
            self._begin_entry()

    def find_spec(
        self, name: str, path: Sequence[str] | None = None, target: object = None
    ) -> ModuleSpec | None:
        last = name.rpartition(".")[2]
        if path is not None:  # Windows cannot write a file called aux.py
            files = [os.path.join(folder, f"{last}.py") for folder in path]
            return next((self._spec(name, file) for file in files if file in self._sources), None)
        if spec := self.own_spec(name):
            return spec
        if self.layout.is_lost_folder(name):
            self._invented.add(name)
            return self._package_spec(name, self.layout.home)
        return None

    def own_spec(self, name: str) -> ModuleSpec | None:
        """The student's module or package of this name, at any depth."""
        folder = self.layout.folder_with(name)
        if folder is None:
            return None
        member = posixpath.join(folder, name)
        scripts = self.layout.scripts
        if f"{member}.py" in scripts and f"{member}/__init__.py" not in scripts:
            return self._spec(name, self._locations.path(f"{member}.py"))
        return self._package_spec(name, member)

    def _enter_package(self, package: Package) -> None:
        self._invented.add(package.name)
        if package.folder:
            self._add_to_path(posixpath.dirname(package.folder))
        below = self.layout.home.removeprefix(package.folder).split("/")
        self.entry.__package__ = parent = ".".join([package.name, *filter(None, below)])
        stem = self._stem()
        self.entry.__name__ = parent if stem == "__init__" else f"{parent}.{stem}"
        if stem == "__init__":
            self.entry.__path__ = [os.path.dirname(self.entry.__file__ or "")]
        spec = self._package_spec(package.name, package.folder)
        sys.modules[package.name] = top = module_from_spec(spec)
        if isinstance(spec.loader, _Loader):
            spec.loader.exec_module(top)
        importlib.import_module(parent)

    def _register_entry(self) -> None:
        entry, stem = self.entry, self._stem()
        if entry.__package__:
            setattr(sys.modules[entry.__package__], stem, entry)
        # Helpers may import it by its name, but a notebook may import its script twin.
        elif (
            self._plan["entry"] == posixpath.join(self.layout.home, f"{stem}.py")
            and stem.isidentifier()
            and stem not in sys.modules
            and stem not in sys.stdlib_module_names
            and not self._has_package_beside(stem)
        ):
            entry.__name__ = stem
        sys.modules[entry.__name__] = entry

    def _has_package_beside(self, name: str) -> bool:
        return posixpath.join(self.layout.home, name, "__init__.py") in self.layout.scripts

    @property
    def _is_entry_waiting(self) -> bool:
        return self._run_entry is not None

    def _begin_entry(self) -> None:
        run, self._run_entry = self._run_entry, None
        assert run
        run()

    def _stem(self) -> str:
        return posixpath.basename(self._plan["entry"]).partition(".")[0]

    def _add_to_path(self, folder: str) -> None:
        path = os.path.normpath(self._locations.path(folder))
        sys.path.insert(0, path)
        sys.path_importer_cache.pop(path, None)

    def _spec(self, name: str, file: str) -> ModuleSpec:
        spec = spec_from_file_location(name, file, loader=_Loader(name, file, self))
        assert spec
        return spec

    def _package_spec(self, name: str, folder: str) -> ModuleSpec:
        start = self._locations.path(posixpath.join(folder, "__init__.py"))
        spec = self._spec(name, start) if start in self._sources else ModuleSpec(name, None)
        spec.submodule_search_locations = [os.path.dirname(start)]
        return spec

    def _finder_for(self, folder: str) -> FileFinder:
        folder = os.path.abspath(folder)
        inside = self._locations.is_inside(folder)
        if not inside or "site-packages" in self._locations.without_root(folder):
            raise ImportError(folder)
        loader: Any = lambda name, path: _Loader(name, path, self)  # noqa: E731
        return FileFinder(folder, (loader, [".py"]))


class _Loader(SourceFileLoader):
    """Helper modules load as forgivingly as the graded file."""

    def __init__(self, name: str, path: str, modules: OwnModules) -> None:
        super().__init__(name, path)
        self._modules = modules

    def create_module(self, spec: ModuleSpec) -> ModuleType | None:
        entry = self._modules.entry
        is_entry = (spec.name, self.path) == (entry.__name__, entry.__file__)
        return entry if is_entry and self._modules._is_entry_waiting else None

    def exec_module(self, module: ModuleType) -> None:
        modules = self._modules
        if module is modules.entry and modules._is_entry_waiting:
            modules._begin_entry()
            return
        data = modules._sources.get(self.path)
        source = (self.get_data(self.path) if data is None else data).decode("utf-8", "replace")
        modules._run_source(source, self.path, vars(module))
