"""The files that Octave gets: the student's, rewritten, with ours that lead into them."""

from __future__ import annotations

import contextlib
import os
import posixpath
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from grader.intake.matlab.files import as_m_file, is_matlab
from grader.intake.matlab.outline import MatlabFile, Part
from grader.intake.matlab.project import Project
from grader.sandbox.octave.callees import Callee, Script
from grader.sandbox.octave.installation import OURS
from grader.sandbox.octave.rewriting import for_octave, new_names
from grader.sandbox.octave.shims import shims_for

Line = tuple[int, str]  # its number in the student's file, or 0, and its text


@dataclass(frozen=True)
class Origin:
    file: MatlabFile
    lines: Sequence[int] = ()  # the student's line for each of ours; empty where they are the same

    def line(self, number: int) -> int:
        return self.lines[number - 1] if 0 < number <= len(self.lines) else number


class Layout:
    """Without `rewrite` it suits MATLAB itself, which needs only the files in `entries`."""

    def __init__(self, project: Project, callees: Iterable[Callee], rewrite: bool = True) -> None:
        self._project, self._rewrite = project, rewrite
        self._renamed = new_names(project) if rewrite else {}
        self._codes: dict[MatlabFile, str] = {}
        self._runners: dict[Script, str] = {}
        self.entries: dict[str, str] = {}
        self.origins: dict[str, Origin] = {}
        self._reached: dict[str, str] = {}
        callees = list(callees)
        reach = list(dict.fromkeys(part for callee in callees for part in callee.reach))
        for file in dict.fromkeys(part.file for part in reach if part.file.name):
            self._reached[self._path(file)] = self._code(file)
            self.origins[self._path(file)] = Origin(file)
        for name, part in project.chosen.items():
            if part in reach and not part.is_script:
                self._add_entry(name, part)
        for callee in callees:
            for script in callee.scripts:
                self._add_runner(script)
            if callee.start and not callee.start.file.name:
                self._add_call(callee, callee.start)

    def function_of(self, callee: Callee) -> str:
        is_ours = callee.start and not callee.start.file.name
        name = callee.start.name if callee.start and is_ours else callee.exercise
        return self._renamed.get(name, name)

    def runner_of(self, script: Script) -> str:
        return self._runners[script]

    def for_octave(self, files: Mapping[str, bytes]) -> dict[str, bytes]:
        """Every file of the scratch folder. `files` are the submission's, data among them."""
        project, used = self._project, self._reached | self.entries
        texts = {self._path_of(name): text for name, text in project.texts.items()} | used
        # A namesake that comes earlier on the path must not take the place of the chosen one.
        for name, part in project.chosen.items():
            file_name = f"{self._renamed.get(name, name)}.m"
            kept = posixpath.join(posixpath.dirname(part.file.name), file_name)
            for folder in project.folders():
                if (rival := posixpath.join(folder, file_name)) != kept:
                    texts.pop(rival, None)
        shims = shims_for(used.values(), project.defines)
        data = {name: content for name, content in files.items() if not is_matlab(name)}
        laid = data | {name: text.encode("utf-8", "replace") for name, text in texts.items()}
        ours = {f"{OURS}/{name}.m": text.encode() for name, text in shims.items()}
        return {name: each for name, each in laid.items() if not name.startswith(OURS)} | ours

    def _path(self, file: MatlabFile) -> str:
        return self._path_of(file.name)

    def _path_of(self, name: str) -> str:
        folder, base = posixpath.split(as_m_file(name))
        stem = base.removesuffix(".m")
        return posixpath.join(folder, f"{self._renamed.get(stem, stem)}.m")

    def _code(self, file: MatlabFile) -> str:
        if file not in self._codes:
            self._codes[file] = for_octave(file, self._renamed) if self._rewrite else file.code
        return self._codes[file]

    def _lines(self, file: MatlabFile, spans: Iterable[tuple[int, int]]) -> list[Line]:
        lines = self._code(file).split("\n")
        numbers = dict.fromkeys(n for first, last in spans for n in range(first, last + 1))
        return [(number, lines[number - 1]) for number in numbers]

    def _functions(self, start: Part) -> list[Line]:
        """Those of its file that it needs, so that a slip in another one costs it nothing."""
        own = [part for part in self._project.reach([start]) if part.file is start.file]
        return self._lines(start.file, [(p.first_line, p.last_line) for p in own if p.name])

    def _add(self, name: str, file: MatlabFile, lines: list[Line]) -> None:
        path = posixpath.join(posixpath.dirname(file.name), f"{self._renamed.get(name, name)}.m")
        self.entries[path] = "".join(f"{text}\n" for _, text in lines)
        self.origins[path] = Origin(file, [number for number, _ in lines])

    def _add_entry(self, name: str, part: Part) -> None:
        """A function that is local to a script, or in a file of another name, gets its own."""
        file = part.file
        if part is file.main and posixpath.basename(file.name) == f"{name}.m":
            return
        whole = list(enumerate(self._code(file).split("\n"), start=1))
        self._add(name, file, whole if file.is_class else self._functions(part))

    def _add_runner(self, script: Script) -> None:
        file = script.part.file
        name = self._runners[script] = f"kinegrade_script_{len(self._runners) + 1}"
        lines = [(0, f"function {name}()")]
        lines += self._lines(file, [(each[0].line, each[-1].line) for each in script.part.body])
        for variable in script.variables:
            if variable not in script.part.globals:
                lines.append((0, f"setappdata(0, 'kinegrade_{variable}', {variable});"))
        functions = self._functions(script.part)
        if file.ends_functions or not functions:
            lines.append((0, "end"))
        self._add(name, file, lines + functions)

    def _add_call(self, callee: Callee, call: Part) -> None:
        header, _, body = self._code(call.file).partition("\n")
        variables = [name for script in callee.scripts for name in script.variables]
        fetched = [f"{n} = getappdata(0, 'kinegrade_{n}');" for n in variables if n in call.names]
        path = posixpath.join(self._project.home, f"{call.name}.m")
        self.entries[path] = "\n".join([header, *fetched, body, ""])


def write_files(folder: str, files: Mapping[str, bytes]) -> None:
    for name, content in files.items():
        path = os.path.normpath(os.path.join(folder, name))
        if not path.startswith(os.path.join(folder, "")):
            continue
        # A name that this system cannot store matters only if the code needs that file.
        with contextlib.suppress(OSError, ValueError):
            os.makedirs(os.path.dirname(path), exist_ok=True)
            with open(path, "wb") as file:
                file.write(content)
