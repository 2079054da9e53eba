"""Which of a student's files to grade. It only scans their text: nothing is compiled here."""

import contextlib
import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from fnmatch import fnmatchcase
from posixpath import basename, dirname, splitext

from grader.files.text import decode_script
from grader.intake.errors import IntakeError
from grader.intake.notebooks import Cell, code_cells, looks_like_notebook
from grader.model.answers import Workspace
from grader.wording.messages import Text, message

MAX_CODE_CHARACTERS = 2_000_000
EXACT, OTHER_FORM, RENAMED, UNRELATED = range(4)  # how well a file's name fits

_MOST_LISTED = 5
_CODE_NAME = re.compile(r"\.(py|pyw|ipynb)(\.txt|\.json)?$", re.IGNORECASE)
_DEFINITION = re.compile(r"^([ \t]*)def[ \t]+(\w+)", re.MULTILINE)
_PROSE = re.compile(r'""".*?"""|\'\'\'.*?\'\'\'|#[^\n]*', re.DOTALL)
_STAR_IMPORT = re.compile(r"^from +(?!numpy|math|sympy)[\w.]+ +import +\*", re.MULTILINE)
_WEB_PAGE = re.compile(rb"(?:\xef\xbb\xbf)?\s*<(?:!doctype html|html\b|!--)", re.IGNORECASE)
_PROMPT = re.compile(r"^(?:>>>|\.{3}) ", re.MULTILINE)
_ASSIGNMENT = re.compile(r"^(\w[\w, ]{0,200})(?::[^=\n]{1,200})?=(?!=) *(.*)", re.MULTILINE)
_VARIABLES = re.compile(r"(?:^|;)([\w, \t()]{1,200})(?::[^=\n]{1,200})?=(?!=)", re.MULTILINE)
_FROM_IMPORT = re.compile(r"^from +[\w.]+ +import +(\([^)]{0,2000}|.*)", re.MULTILINE)
_MAKES_A_FUNCTION = re.compile(r"\b(?:lambda|lambdify|partial)\b")
_STUB_BODY = re.compile(r"raise NotImplementedError\b.*|pass|\.\.\.|return( None)?|")


@dataclass(frozen=True)
class Code:
    """A script (one cell, numbered 0) or a notebook."""

    name: str
    cells: tuple[Cell, ...]

    @property
    def text(self) -> str:
        return "\n".join(source for _, source in self.cells)


def is_code(name: str) -> bool:
    return _CODE_NAME.search(name) is not None


def read_code(name: str, data: bytes) -> Code:
    if _WEB_PAGE.match(data):
        said = message(
            "{file} is a web page, and not the code that the page shows. Download the file itself.",
            file=name,
        )
        raise IntakeError(said)
    if looks_like_notebook(data) or (".ipynb" in name.lower() and b"def " not in data[:100_000]):
        code = Code(name, tuple(code_cells(name, data)) if data.strip() else ())
    else:
        code = Code(name, ((0, decode_script(data[: 4 * MAX_CODE_CHARACTERS + 8])),))
    text = code.text
    if text.startswith(("%PDF", "{\\rtf", "Rar!")) or text[:2000].count("\0") > 4:
        raise IntakeError(message("{file} is not Python code or a notebook.", file=name))
    if len(text) > MAX_CODE_CHARACTERS:
        said = message(
            "{file} has more than {limit} characters.", file=name, limit=MAX_CODE_CHARACTERS
        )
        raise IntakeError(said, "refused")
    return code


def name_fit(name: str, pattern: str) -> int:
    own, wanted = basename(name).lower(), basename(pattern).lower()
    if fnmatchcase(own, wanted):
        return EXACT
    own, wanted = splitext(own.removesuffix(".txt"))[0], splitext(wanted)[0]
    if fnmatchcase(own, wanted):
        return OTHER_FORM
    return RENAMED if fnmatchcase(own, f"*{wanted}*") and not _is_test(name) else UNRELATED


def without_provided(files: Mapping[str, bytes], workspace: Workspace) -> dict[str, bytes]:
    """Without the student's copies of the files that the assignment provides."""
    provided = {basename(name).lower() for name in workspace.provided}
    return {name: data for name, data in files.items() if basename(name).lower() not in provided}


def choose_code(files: Mapping[str, bytes], workspace: Workspace) -> tuple[Code | None, list[Text]]:
    """The file that was worked on, and notes on the choice."""
    names = list(files)
    candidates = [name for name in names if is_code(name)]
    if not candidates and not any(_data_fits(names, wanted) for wanted in workspace.data_files):
        candidates = names if len(names) == 1 else _fitting(names, workspace.submission)
    if len(candidates) == 1:
        return read_code(candidates[0], files[candidates[0]]), []

    codes, unreadable = [], {}
    for name in candidates:
        try:
            codes.append(read_code(name, files[name]))
        except IntakeError as error:
            unreadable[name] = error
    ranks = {code.name: _rank(code, workspace) for code in codes}
    codes.sort(key=lambda code: (ranks[code.name], code.name))
    at_fault = _fitting(unreadable, workspace.submission)
    if unreadable and (not codes or (at_fault and ranks[codes[0].name][0])):
        raise unreadable[(at_fault or list(unreadable))[0]]
    if not codes:
        return None, []

    best = codes[0]
    tied = [code for code in codes if ranks[code.name] == ranks[best.name]]
    untouched = ranks[best.name][0]
    # Each module that a `call` names is graded, whichever of them is loaded first.
    is_called = _stem(best) in _called(workspace)
    if is_called:
        tied = [code for code in tied if _stem(code) == _stem(best)]
    if not untouched and any(code.text.strip() != best.text.strip() for code in tied):
        raise ambiguity([code.name for code in tied], workspace.submission)
    notes = [unreadable[name].text for name in at_fault]
    rivals = _fitting([code.name for code in codes[1:]], workspace.submission)
    if rivals:
        notes.append(
            message(
                "{file} was graded, not {others:comma}.", file=best.name, others=first_few(rivals)
            )
        )
    elif name_fit(best.name, workspace.submission) != EXACT and not is_called:
        notes.append(message("{file} was graded.", file=best.name))
    return best, notes


def shows_work(files: Mapping[str, bytes], workspace: Workspace) -> int | None:
    """How many exercises the best Python file has written. None where there is no such file."""
    codes = []
    for name in filter(is_code, without_provided(files, workspace)):
        with contextlib.suppress(IntakeError):
            codes.append(read_code(name, files[name]))
    ranks = [_rank(code, workspace) for code in codes]
    return max((max(-rank[4], not rank[0]) for rank in ranks), default=None)


def choose_data(files: Mapping[str, bytes], wanted: str, all_wanted: Iterable[str]) -> str | None:
    """The student's file for one of the assignment's data files."""
    others = [name for name in all_wanted if name != wanted]
    free = [name for name in files if all(name_fit(name, other) != EXACT for other in others)]
    ranks = {name: (name_fit(name, wanted), name.count("/")) for name in _data_fits(free, wanted)}
    if others:
        ranks = {name: rank for name, rank in ranks.items() if rank[0] != UNRELATED}
    if not ranks:
        lone = len(files) == len(free) == 1 and not others and not is_code(free[0])
        return free[0] if lone else None
    tied = sorted(name for name, rank in ranks.items() if rank == min(ranks.values()))
    if len({files[name] for name in tied}) > 1:
        raise ambiguity(tied, wanted)
    return tied[0]


def _data_fits(names: Iterable[str], wanted: str) -> list[str]:
    suffix = splitext(wanted)[1].lower()
    return [
        name
        for name in names
        if name.lower().endswith((suffix, f"{suffix}.txt", f"{suffix}.xml"))
        or (name.lower().endswith((".xml", ".txt")) and name_fit(name, wanted) <= OTHER_FORM)
    ]


def _fitting(names: Iterable[str], pattern: str) -> list[str]:
    return [name for name in names if name_fit(name, pattern) != UNRELATED]


def _called(workspace: Workspace) -> set[str]:
    return {word for call in workspace.calls.values() for word in call.words}


def _stem(code: Code) -> str:
    return splitext(basename(code.name))[0]


def _is_test(name: str) -> bool:
    return re.match(r"tests?[_.]|.*_tests?\.|conftest\.", basename(name).lower()) is not None


def _rank(code: Code, workspace: Workspace) -> tuple[int, ...]:
    """Lower is better. The first item is 1 where the file shows no work."""
    text = _PROSE.sub("", _PROMPT.sub("", code.text))
    written, stubs = _definitions(text)
    fit = name_fit(code.name, workspace.submission)
    wanted = set(workspace.functions) - workspace.calls.keys() | _called(workspace)
    if _stem(code) in _called(workspace):
        fit = min(fit, RENAMED)
    done = len(written & wanted) if workspace.adapter is None else len(written)
    done += len(_names_given(text) & set(workspace.answers))
    named = fit <= OTHER_FORM
    # A file of the right name may take its functions from helper modules.
    if named and workspace.adapter is None:
        done += sum(
            re.search(rf"\b{name}\b(?![(\w.])", text) is not None
            for name in map(re.escape, wanted - written - stubs)
        )
    worked = done or (named and not stubs & wanted and _STAR_IMPORT.search(text))
    # A notebook that the browser renamed competes with the script as its namesake would.
    other_form = fit == RENAMED and not code.name.lower().endswith(workspace.submission[-3:])
    group = OTHER_FORM if named or other_form else fit
    wanted_folder = dirname(workspace.submission).lower()
    elsewhere = not fnmatchcase(f"/{dirname(code.name).lower()}", f"*/{wanted_folder or '*'}")
    return (not worked, group, _is_test(code.name), elsewhere, -done, code.name.count("/"), fit)


def gives_any(code: Code, answers: Iterable[str]) -> bool:
    return not _names_given(_PROSE.sub("", code.text)).isdisjoint(answers)


def _names_given(text: str) -> set[str]:
    """Those that it assigns to, imports or defines."""
    bound = [*_VARIABLES.findall(text), *_FROM_IMPORT.findall(text)]
    defined = {name for _, name in _DEFINITION.findall(text)}
    return defined | {name for names in bound for name in re.findall(r"\w+", names)}


def _definitions(text: str) -> tuple[set[str], set[str]]:
    """The names of the functions that have a body, and of those that are still stubs."""
    written: set[str] = set()
    stubs: dict[str, int] = {}  # and where each is
    found = list(_DEFINITION.finditer(text))
    for match, end in zip(found, [*(m.start() for m in found[1:]), len(text)], strict=False):
        block = re.split(r"\n(?=[^\s)])", text[match.end() : end], maxsplit=1)[0]
        header = re.search(r"\)[ \t]*(->[^:\n]{0,200})?:", block)
        body = block[header.end() :].strip() if header else "unreadable"
        nested = not body and end < len(text) and text[end] in " \t"
        if _STUB_BODY.fullmatch(body) and not nested:
            stubs[match[2]] = match.start()
        else:
            written.add(match[2])
    written |= _bound_without_def(text, stubs)
    return written, set(stubs) - written


def _bound_without_def(text: str, stubs: Mapping[str, int]) -> set[str]:
    """Functions that an assignment makes, and stubs that an assignment or an import replaces."""
    bound = set()
    for match in (*_ASSIGNMENT.finditer(text), *_FROM_IMPORT.finditer(text)):
        value = match[2].strip() if match.re is _ASSIGNMENT else ""
        for name in re.findall(r"\w+", match[1]):
            is_no_function = value in ("None", "...") or value.startswith(f"{name}(")
            replaces_stub = stubs.get(name, len(text)) < match.start() and not is_no_function
            if replaces_stub or (name not in stubs and _MAKES_A_FUNCTION.search(value)):
                bound.add(name)
    return bound


def first_few(names: list[str]) -> list[str]:
    return names if len(names) <= _MOST_LISTED else [*names[:_MOST_LISTED], "…"]


def ambiguity(names: list[str], wanted: str) -> IntakeError:
    said = message(
        "It is unclear which file to grade: {files:comma}. Hand in one, named {wanted}.",
        files=first_few(names),
        wanted=wanted,
    )
    return IntakeError(said, "ambiguous")
