"""No platform: a file, zip or folder for each student, named after them or not at all."""

import re
from collections import Counter, defaultdict
from dataclasses import replace
from posixpath import splitext

from grader.course.concerns import Hold
from grader.course.layouts.hand_in import Context, Files, Folder, HandIn, is_file, top_names
from grader.intake.choice import is_code
from grader.intake.matlab.files import is_matlab
from grader.wording.messages import message

_SUFFIX = re.compile(r"(\.(py|ipynb|tar))?\.[A-Za-z0-9]{1,6}$", re.IGNORECASE)
_COPY = re.compile(r" ?\(\d{1,3}\)$")  # as browsers and Google Drive number files of one name
_TABLES = (".csv", ".tsv", ".xls", ".xlsx", ".ods", ".yml", ".yaml")
_INDEXES = ("readme", "readme.md", "readme.txt", "index.html", "index.htm")
_PARTS_OF_A_PROJECT = frozenset(
    {"src", "lib", "code", "source", "scripts", "test", "tests", "doc", "docs", "data"}
    | {"python", "matlab"}
)
_SOLUTIONS_OF_A_CLASS = 3  # a student may well keep an old version beside the new one


def is_paperwork(name: str) -> bool:
    """Whether a file at the top of a class is a list or an index, and hardly a student's work."""
    return name.lower() in _INDEXES or name.lower().endswith(_TABLES)


def read(folder: Folder, context: Context) -> list[HandIn]:
    by_key: dict[str, Files] = defaultdict(dict)
    for path, entry in folder.entries.items():
        key = path.partition("/")[0] if "/" in path else _SUFFIX.sub("", path)
        by_key[key][path] = entry
    folder.entries.clear()
    size = sum(not all(map(is_paperwork, top_names(own))) for own in by_key.values())
    hand_ins = [_hand_in(key, own, context, size) for key, own in by_key.items()]
    families = Counter(_COPY.sub("", key) for key in by_key)
    return [_with_doubts(hand_in, families, context) for hand_in in hand_ins]


def are_nameless(hand_ins: list[HandIn]) -> bool:
    """Whether most files have one name, such as solution.py, solution(1).py, solution(2).py."""
    families = Counter(_COPY.sub("", hand_in.key) for hand_in in hand_ins if hand_in.doubt)
    most = max(families.values(), default=0)
    return most > 1 and 2 * most > sum(not hand_in.stray for hand_in in hand_ins)


def student_folder(chain: list[Folder], context: Context) -> int | None:
    """Of folders that each hold only the next, the index of the one that is a student's own.

    There is one only in a class of one. Otherwise they were made by zipping the class's folder.
    """
    inside = chain[-1]
    names = [name for name in inside.top_names if not is_paperwork(name)]
    if any(_is_listed(name, context) for name in names):
        return None
    for index in range(len(chain) - 1, 0, -1):
        if context.listed.find(chain[index].name):
            return index
    copies = Counter(_COPY.sub("", splitext(name)[0]) + splitext(name)[1] for name in names)
    if max(copies.values(), default=0) > 1:
        return None
    is_project = any(map(context.is_expected, names)) or all(map(_is_part, names))
    if len(names) > 1 and (not is_project or len(_other_solutions(inside.entries, context)) > 1):
        return None
    personal = [i for i in range(1, len(chain)) if not _is_part(chain[i].name + "/")]
    return personal[-1] if personal else None


def _is_listed(name: str, context: Context) -> bool:
    return bool(context.listed.find(_SUFFIX.sub("", name).rstrip("/")))


def _is_part(name: str) -> bool:
    return name.endswith("/") and name[:-1].lower() in _PARTS_OF_A_PROJECT


def _other_solutions(files: Files, context: Context) -> set[str]:
    """The files and folders that could each be graded alone, and are not named as a solution."""
    stem = splitext(context.workspace.submission)[0].lower()
    found = set()
    for path, entry in files.items():
        [top] = top_names([path])
        if top in found or stem in top.lower() or context.is_expected(top) or _is_part(top):
            continue
        if is_file(path) and context.is_whole_submission(path, entry):
            found.add(top)
    return found


def _hand_in(key: str, own: Files, context: Context, class_size: int) -> HandIn:
    tops = top_names(own)
    files = {path.partition("/")[2] or path: e for path, e in own.items() if is_file(path)}
    hand_in = HandIn(key=key, layout="plain", files=files, stray=all(map(is_paperwork, tops)))
    packed = [name for name in tops if name.lower().endswith(("/", ".zip"))]
    loose = [name for name in tops if is_code(name) or is_matlab(name)]
    if len(packed) > 1 or (packed and loose):
        ambiguity = message("It is unclear which to grade: {names:or}.", names=packed + loose)
        hold = Hold("CLASS has two submissions of this name.", "Leave one of them in it.")
        return replace(hand_in, ambiguity=ambiguity, hold=hold)
    if context.listed.find(key) or not (solutions := _as_a_class(files, context, class_size)):
        return hand_in
    names = ", ".join(sorted(solutions)[:_SOLUTIONS_OF_A_CLASS])
    return replace(hand_in, doubt=f"It may hold several students' work ({names}).")


def _as_a_class(files: Files, context: Context, class_size: int) -> set[str]:
    """The solutions in a folder, if it may be a class's folder and not one student's."""
    inside = top_names(files)
    has_own_solution = any(map(context.is_expected, inside))
    if has_own_solution and class_size == 1:
        return _other_solutions(files, context)
    # A class's folder may lie beside the handout or a solution, but not among students.
    if len(inside) < _SOLUTIONS_OF_A_CLASS or (has_own_solution and class_size > 2):
        return set()
    solutions = _other_solutions(files, context)
    return solutions if len(solutions) >= _SOLUTIONS_OF_A_CLASS else set()


def _with_doubts(hand_in: HandIn, families: Counter[str], context: Context) -> HandIn:
    family = _COPY.sub("", hand_in.key)
    if context.listed.by_login(hand_in.key) and family != hand_in.key:
        return hand_in  # the roster names this very copy
    if family != hand_in.key and families[family] > 1:
        return replace(hand_in, doubt=f'It is a second "{family}".', copy_of=family)
    if context.has_expected_stem(f"{family}.py") and not context.listed.by_login(family):
        is_named_by_pattern = "*" in context.workspace.submission
        if not is_named_by_pattern:
            return replace(hand_in, doubt="Its name does not say whose it is.")
    return hand_in
