"""A MATLAB submission as a whole: which function a name stands for, and what that one reaches."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping
from functools import cached_property
from posixpath import basename, commonpath, dirname

from grader.intake.errors import IntakeError
from grader.intake.matlab.files import as_m_file, is_matlab, matlab_text
from grader.intake.matlab.outline import MatlabFile, Part

_MOST_CHARACTERS = 20_000_000  # of all files together: a large toolbox has a few million
_SET_ASIDE = re.compile(r"(^|[/_ -])(old|backup|bak|archive|copy|unused)([/_ .-]|$)", re.IGNORECASE)
_SPECIAL_FOLDER = re.compile(r"(^|/)([+@][^/]*|private)(/.*)?$")


def path_folder(name: str) -> str:
    """The folder that must be on the path for this file: packages and the like are below it."""
    return _SPECIAL_FOLDER.sub("", dirname(name))


class Project:
    """`wanted` are the names that the exercises call. Those in `variables` may be any variable of
    a script. A file is outlined only when needed, since a submission may hold a whole toolbox."""

    def __init__(
        self,
        files: Mapping[str, bytes],
        wanted: Iterable[str],
        provided: Collection[str] = (),
        variables: Collection[str] = (),
    ) -> None:
        self.provided, self._variables = provided, variables
        self.texts: dict[str, str] = {}
        self.unreadable: dict[str, IntakeError] = {}
        self._outlines: dict[str, MatlabFile] = {}
        self._by_stem: dict[str, list[str]] = defaultdict(list)
        room = _MOST_CHARACTERS
        for name in sorted(filter(is_matlab, files)):
            try:
                self.texts[name] = matlab_text(name, files[name], room)
                room -= len(self.texts[name])
            except IntakeError as error:
                self.unreadable[name] = error
            else:
                self._by_stem[basename(as_m_file(name)).removesuffix(".m")].append(name)
        self._candidates = {name: self._definitions(name) for name in wanted}
        self.rivals: dict[str, list[str]] = {}  # names that fit several files equally well
        self.passed_over: dict[str, list[str]] = {}  # where another version may be the real one
        self.chosen: dict[str, Part] = {}
        for name, parts in self._candidates.items():
            if parts:
                self.chosen[name] = self._best(name, parts)

    def file(self, name: str) -> MatlabFile:
        if name not in self._outlines:
            self._outlines[name] = MatlabFile(name, self.texts[name])
        return self._outlines[name]

    @cached_property
    def home(self) -> str:
        """The folder that answers most exercises. The code runs there."""
        return min(self._answers_in, key=self._folder_rank, default="")

    def folders(self) -> list[str]:
        """In the order of the path: the nearer to home, the earlier."""
        return sorted({self.home, *map(path_folder, self.texts)}, key=lambda f: (self._far(f), f))

    def defines(self, name: str) -> bool:
        return name in self._by_stem or name in self.chosen

    @property
    def stems(self) -> list[str]:
        return list(self._by_stem)

    def has_script(self, name: str) -> bool:
        return any(self.file(each).is_script for each in self._by_stem.get(name, ()))

    def mentioning(self, pattern: str) -> list[MatlabFile]:
        found = re.compile(pattern).search
        return [self.file(name) for name, text in self.texts.items() if found(text)]

    def reach(self, starts: Iterable[Part]) -> list[Part]:
        """These, and all that they may call."""
        reached, words = list(starts), set[str]()
        seen, methods = set(reached), list[Part]()
        for part in reached:  # which grows
            words |= part.names | part.fields
            found = [self._resolve(name, part) for name in sorted(part.names)]
            found += self._members(part)
            if part.file.is_class and part is part.file.top:
                methods += part.file.functions
            found += [
                m for m in methods if m.name in words or m.name in ("get", "set", m.file.stem)
            ]
            new = [each for each in dict.fromkeys(found) if each and each not in seen]
            reached += new
            seen.update(new)
        return reached

    def scripts_setting(self, variables: Collection[str]) -> list[Part]:
        """The scripts that give one of these globals a value, the nearest to home first."""
        tops = [file.top for file in self.mentioning(r"\bglobal\b") if file.is_script]
        setting = [top for top in tops if top.assigned & {*top.globals} & {*variables}]
        return sorted(setting, key=lambda top: self._far(dirname(top.file.name)))

    def _members(self, part: Part) -> list[Part]:
        """Functions in a package's or a class's folder that `part` may name."""
        names = [name for word in sorted(part.fields) for name in self._by_stem.get(word, ())]
        return [self.file(name).main for name in names if re.search(r"(^|/)[+@]", name)]

    def _resolve(self, name: str, user: Part) -> Part | None:
        file = user.file
        if name in file.by_name and not (file.is_class and name == file.stem):
            return file.by_name[name]
        if name not in self._candidates:
            named = [self.file(each).main for each in self._by_stem.get(name, ())]
            self._candidates[name] = parts = named or self._renamed(name)
            if parts:
                self.chosen[name] = self._nearest(name, parts)
        part = self.chosen.get(name)
        is_a_variable = part and part.is_script and part.file.stem != name
        return None if is_a_variable else part

    def _renamed(self, name: str) -> list[Part]:
        """A browser or a course site turns dh.m into "dh (1).m" or dh-1.m."""
        stems = [stem for stem in self._by_stem if name in stem]
        files = [self.file(each) for stem in stems for each in self._by_stem[stem]]
        return [file.main for file in files if _declared_name(file) == name]

    def _definitions(self, name: str) -> list[Part]:
        """Files of that name, functions of that name anywhere, and scripts that assign to it."""
        word = re.escape(name)
        parts = [self.file(each).main for each in self._by_stem.get(name, ())]
        parts = [part for part in parts if part.name or part.file.is_class]
        for file in self.mentioning(rf"\b{word}\b"):
            if file.is_class:
                parts += [file.top] if _declared_name(file) == name else []
                continue
            own = [function for function in file.functions if function.name == name]
            sets_it = _makes(file.top, name) or name in file.top.assigned & {*self._variables}
            parts += own or ([file.top] if file.is_script and sets_it else [])
        return list(dict.fromkeys(parts))

    @cached_property
    def _answers_in(self) -> Counter[str]:
        folders: Counter[str] = Counter()
        for parts in list(self._candidates.values()):
            own = [part for part in parts if part.file.name not in self.provided]
            folders.update(sorted({path_folder(p.file.name) for p in own if not p.is_stub}))
        return folders

    def _folder_rank(self, folder: str) -> tuple[bool, int, int]:
        depth = folder.count("/") + bool(folder)
        return bool(_SET_ASIDE.search(folder)), -self._answers_in[folder], depth

    def _far(self, folder: str) -> tuple[bool, bool, int]:
        shared = commonpath([folder, self.home])
        return folder != self.home, bool(_SET_ASIDE.search(folder)), -len(shared)

    def _best(self, name: str, parts: list[Part]) -> Part:
        def rank(part: Part) -> tuple[object, ...]:
            file = part.file
            is_main = part is file.main and not file.is_script
            return (
                file.name not in self.provided,
                part.is_stub,
                bool(_SET_ASIDE.search(file.name)),
                part.is_script,
                not is_main,
                -self._answers_in[path_folder(file.name)],
                # fk-1.m may be a later upload of fk.m, so it is a rival. fk_try.m is none.
                not re.fullmatch(rf"{re.escape(name)}(-\d+| ?\(\d+\))?", file.stem),
            )

        ranks = {part: rank(part) for part in parts}
        best = self._first(name, ranks)
        # The course's own starter code, beside the student's version, looks like work too.
        serious = [part for part in parts if ranks[part][:3] == ranks[best][:3]]
        if len({_words(part) for part in serious}) > 1:
            self.passed_over[name] = [part.file.name for part in serious]
        return best

    def _nearest(self, name: str, parts: list[Part]) -> Part:
        return self._first(name, {part: self._far(path_folder(part.file.name)) for part in parts})

    def _first(self, name: str, ranks: Mapping[Part, tuple[object, ...]]) -> Part:
        best = min(ranks.values())
        tied = [part for part, rank in ranks.items() if rank == best]
        if len({_words(part) for part in tied}) > 1 and not tied[0].is_stub:
            self.rivals[name] = [part.file.name for part in tied]
        return tied[0]


def _declared_name(file: MatlabFile) -> str:
    if not file.is_class:
        return file.main.name
    names = [token.text for token in file.statements[0][1:] if not token.inside]
    return next((name for name in names if name.isidentifier()), "")


def _makes(script: Part, name: str) -> bool:
    """Whether a script makes a function of this name, as in `fk = @(q) ...`."""
    starts = ([token.text for token in statement[:3]] for statement in script.body)
    return any(start in ([name, "=", "@"], [name, "=", "matlabFunction"]) for start in starts)


def _words(part: Part) -> tuple[str, ...]:
    parts = [part.file.top, *part.file.functions] if part.file.is_class else [part]
    return tuple(token.text for each in parts for statement in each.body for token in statement)
