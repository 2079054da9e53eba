"""`check`, for a notebook cell: it judges the functions as they are in the running kernel."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path
from types import ModuleType
from typing import Any

from msgspec.structs import replace

from grader.errors import InputError, SubmissionError
from grader.intake import read_submission
from grader.judge import judge
from grader.keys.file import read_key
from grader.model.answers import CallExpression, Workspace
from grader.model.key import Key
from grader.model.result import Result
from grader.practice.bundle import KEY_FILE, find_bundle
from grader.practice.checker import version_notes
from grader.practice.debug import debug_functions
from grader.practice.language import errors_worded
from grader.practice.selection import exercise_names
from grader.reports.html import render_fragment
from grader.reports.terminal import render_terminal
from grader.reports.worded import in_language
from grader.sandbox.live import LiveSession
from grader.sandbox.runtime.call_expressions import namespace_for, source_of
from grader.sandbox.runtime.formulas import Formulas, Variable
from grader.sandbox.runtime.imports import is_banned
from grader.sandbox.runtime.locations import ADAPTER_FILE
from grader.sources.choice import sources_for
from grader.wording.catalogues import chosen_language
from grader.wording.language import Language
from grader.wording.messages import Message, Text, message

Function = Callable[..., Any]


def check(*exercises: Function | str, debug: bool = False, language: str | None = None) -> None:
    """Check exercises on the practice cases, and show the feedback.

    Give the function itself, or an exercise's name (such as "arm.urdf"), or nothing for all.
    With `debug=True`, the first failing case opens in the debugger. `language`, such as "cs",
    overrules the assignment's.
    """
    caller = sys._getframe(1)
    try:
        with errors_worded(language):
            _check(exercises, {**caller.f_globals, **caller.f_locals}, debug, language)
    except InputError as error:
        lines = [str(error)]
        vars(error)["_render_traceback_"] = lambda: lines  # IPython shows these, not our code
        raise


def _check(
    exercises: tuple[Function | str, ...], namespace: dict[str, Any], debug: bool, tag: str | None
) -> None:
    folder = find_bundle()
    key = read_key(folder / KEY_FILE)
    language = chosen_language(key.language, tag)
    names = exercise_names(key, [_name_of(item, key, namespace) for item in exercises])
    given = {name: item for name, item in zip(names, exercises, strict=True) if callable(item)}
    namespace |= {name: item for name, item in given.items() if name not in key.workspace.calls}
    notes: list[Text] = [*_import_notes(key.workspace, namespace, folder), *version_notes(folder)]

    def data_file(name: str) -> tuple[str, bytes] | None:
        try:
            return read_submission(folder, key.workspace).data_file(name)
        except SubmissionError as error:
            notes.append(error.text)
            return None

    formulas = Formulas(key.workspace.symbols, key.workspace.answers, namespace)
    with _functions(key.workspace, namespace, formulas) as functions:
        session = LiveSession(functions, key.workspace.adapter, formulas)
        sources = sources_for(key, session, data_file)
        with _breakpoints_ignored():
            result = judge(key, sources, "", names)
        notes += session.time_warnings
        result = replace(result, note_messages=list(dict.fromkeys(notes)))
        _show(in_language(result, language), language)
        if debug:
            written = {name: f for name, f in functions.items() if not isinstance(f, Variable)}
            debug_functions(written, key, result, language)


@contextmanager
def _breakpoints_ignored() -> Iterator[None]:
    """As in a grade. While prints are being collected, a debugger could not be seen."""
    hook, sys.breakpointhook = sys.breakpointhook, lambda *args, **kwargs: None
    try:
        yield
    finally:
        sys.breakpointhook = hook


def _name_of(item: object, key: Key, namespace: Mapping[str, Any]) -> str:
    if isinstance(item, str) and item in key.names:
        return item
    for name in key.workspace.answers:
        if name in namespace and namespace[name] is item:
            return name
    if isinstance(item, str):
        return item
    if not callable(item):
        raise InputError(
            message(
                "`check` takes the function itself, as in `check({function})`, and got a value of "
                "type {type}. If you gave a value the function's name, run the function's cell "
                "again.",
                function=key.names[0],
                type=type(item).__name__,
            )
        )
    own = getattr(item, "__name__", type(item).__name__)
    known = key.workspace.functions
    callers = [name for name, call in key.workspace.calls.items() if own in call.words]
    if callers and own not in known:
        return callers[0]
    return own if own in known else next((n for n in known if namespace.get(n) is item), own)


@contextmanager
def _functions(
    workspace: Workspace, namespace: dict[str, Any], formulas: Formulas
) -> Iterator[dict[str, Function]]:
    """The exercises' functions, through the instructor's adapter where there is one."""
    found = dict(namespace)
    earlier = sys.modules.get("submission")
    try:
        if workspace.adapter is not None:
            sys.modules["submission"] = module = ModuleType("submission")
            vars(module).update(namespace)
            adapted: dict[str, Any] = {"__name__": "kinegrade_adapter"}
            try:
                exec(compile(workspace.adapter, "<adapter>", "exec"), adapted)
            except Exception as error:
                cause = message(
                    "Run the cells that define your code first: {error}", error=str(error)
                )
                raise InputError(cause) from None
            found |= adapted
        found |= {name: _called(name, call, namespace) for name, call in workspace.calls.items()}
        functions: dict[str, Function] = {}
        for name in (*workspace.functions, *workspace.answers):
            if formulas.is_variable(name, found.get(name)):
                functions[name] = Variable(found[name])
            elif callable(found.get(name)):
                functions[name] = formulas.fitted(name, found[name])
        yield functions
    finally:
        sys.modules.pop("submission", None)
        if earlier is not None:
            sys.modules["submission"] = earlier


def _called(name: str, call: CallExpression, namespace: dict[str, Any]) -> Function:
    graded = ModuleType("submission")
    vars(graded).update(namespace, __file__="<notebook>")
    own = namespace_for(call, graded)
    exec(compile(source_of(name, call, graded, _importable), ADAPTER_FILE, "exec"), own)
    function: Function = own[name]
    return function


def _importable(words: list[str]) -> tuple[int, str]:
    for count in range(len(words), 0, -1):
        name = ".".join(words[:count])
        with suppress(ImportError):
            import_module(name)
            return count, name
    return 0, ""


def _import_notes(
    workspace: Workspace, namespace: Mapping[str, Any], folder: Path
) -> list[Message]:
    """A running kernel cannot be held to the import rules, so the student is told of them."""
    origins = {
        value.__name__ if isinstance(value, ModuleType) else getattr(value, "__module__", None)
        for value in namespace.values()
        if isinstance(value, ModuleType) or callable(value)
    }
    rules = workspace.allow_imports, workspace.forbid_imports
    banned = {
        next(p for p in _packages(origin) if is_banned(p, *rules))
        for origin in origins
        if isinstance(origin, str) and is_banned(origin, *rules)
    }
    return [
        message(
            "{library} is not allowed in this assignment. An exercise that uses it passes here, "
            "and earns nothing in the grade.",
            library=name,
        )
        for name in sorted(banned)
        if not _is_students(name, folder)
    ]


def _is_students(module: str, folder: Path) -> bool:
    """Whether it was loaded from the bundle, at any depth, and not from an installed library."""
    loaded = sys.modules.get(module)
    origins = [getattr(loaded, "__file__", None), *getattr(loaded, "__path__", ())]
    paths = [Path(origin).resolve() for origin in origins if origin]
    return any(
        path.is_relative_to(folder.resolve()) and "site-packages" not in path.parts
        for path in paths
    )


def _packages(module: str) -> list[str]:
    parts = module.split(".")
    return [".".join(parts[: end + 1]) for end in range(len(parts))]


def _show(result: Result, language: Language) -> None:
    from click import unstyle

    text = unstyle(render_terminal(result, language=language))
    ipython = sys.modules.get("IPython")
    if ipython is None or ipython.get_ipython() is None:
        print(text)
    else:
        forms = {"text/html": render_fragment(result, language=language), "text/plain": text}
        import_module("IPython.display").display(forms, raw=True)
