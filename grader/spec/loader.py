"""Finds a spec, and puts its sections together into an Assignment."""

from __future__ import annotations

import posixpath
import re
import warnings
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from grader.errors import InputError, InputWarning, suggestion
from grader.files.problems import Place
from grader.files.resources import ASSIGNMENTS, STUDENTS_EDITION
from grader.files.text import decode_script, decode_text, encoding_warning
from grader.files.yaml_tree import read_yaml
from grader.model.answers import Workspace
from grader.model.symbols import SHEET
from grader.model.units import SI
from grader.spec.assignment import Assignment, Exercise
from grader.spec.code import check_matlab_names, read_code
from grader.spec.conventions import in_metres, read_units
from grader.spec.custom_tasks import load_tasks
from grader.spec.exercises import Context, read_credit, read_edge_share, read_exercise
from grader.spec.fields import read_keys
from grader.spec.mechanisms import read_mechanism
from grader.spec.paper import report_unused
from grader.spec.robots import read_robot
from grader.spec.schema import SPEC_FORMAT, AssignmentKeys
from grader.spec.sources import Sources, tidy_name
from grader.spec.varying import Variation, as_variant, read_variation
from grader.tasks.builtin.catalogue import TASKS
from grader.wording.catalogues import load_language

MAX_SPEC_BYTES = 2**20
MAX_EXERCISES = 200
_SPEC_NAMES = ("assignment.yaml", "assignment.yml")


def shipped_ids() -> list[str]:
    """The shipped assignments, in teaching order. The wheel in a bundle has none."""
    order = ASSIGNMENTS / "order.txt"
    return order.read_text("utf-8").split() if order.is_file() else []


def _find(reference: str | Path) -> Path:
    path = Path(reference)
    if path.is_file():
        return path
    inside = [p for p in sorted(path.glob("*")) if p.name.lower() in _SPEC_NAMES]
    if inside:
        return inside[0]
    if str(reference) in shipped_ids():
        return ASSIGNMENTS / str(reference) / _SPEC_NAMES[0]
    if path.is_dir():
        raise InputError(f"{path}: this folder has no {_SPEC_NAMES[0]}.")
    hint = suggestion(str(reference), shipped_ids()) if shipped_ids() else f" {STUDENTS_EDITION}"
    raise InputError(f"{reference}: no such file, folder or shipped assignment.{hint}")


def load_assignment(reference: str | Path) -> Assignment:
    """Read a YAML file, a folder with assignment.yaml, or the shipped assignment with this id.

    Raises InputError, whose message has a line for each problem.
    """
    path = _find(reference)
    try:
        with path.open("rb") as file:
            content = file.read(MAX_SPEC_BYTES + 1)
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from None
    if guessed := encoding_warning(path, content):
        warnings.warn(guessed, InputWarning, stacklevel=2)
    return _read(path.name, str(path), content, Sources(path.resolve().parent, {}))


def assignment_from_files(files: Mapping[str, bytes], spec_name: str) -> Assignment:
    """The assignment whose `files` and `spec_name` these are."""
    return _read(spec_name, spec_name, files[spec_name], Sources(None, files))


def read_variant(assignment: Assignment, variant: int) -> Assignment:
    """One of an assignment's variants, counted from 1."""
    name, files = assignment.spec_name, assignment.files
    place = Place(assignment.exercises[0].place.rpartition(":")[0])
    data = read_yaml(decode_text(files[name]), place)
    read = _read_as(variant, assignment.variation, name, data, place, Sources(None, files))
    return replace(read, files=files, folder=assignment.folder, variant=variant)


def _names(value: list[str] | str) -> tuple[str, ...]:
    return tuple(value if isinstance(value, list) else re.split(r"\s*,\s*", value))


def _provided(keys: AssignmentKeys, place: Place, sources: Sources) -> dict[str, bytes]:
    provided = {}
    for entry in map(tidy_name, _names(keys.provided)):
        # What comes from outside the spec's folder goes to the top of the student's.
        outside = posixpath.dirname(entry) if re.match(r"\.\./|/|\w:", entry) else ""
        for name in sources.names_under(entry):
            private = name in (tidy_name(keys.tasks), SHEET) or name.startswith(
                ("solution.", "solution-", "solution/")
            )
            if private or name in sources.used.keys() & {*_SPEC_NAMES}:
                (place / "provided").report(
                    f'"{name}" gives the answers away; it cannot be provided'
                )
            elif (content := sources.read(name, place / "provided")) is not None:
                provided[name.removeprefix(outside).lstrip("/")] = content
    return provided


def _adapter(keys: AssignmentKeys, place: Place, sources: Sources) -> str | None:
    content = sources.read(keys.adapter, place / "adapter") if keys.adapter else None
    if content is None:
        return None
    source = decode_script(content)
    try:
        compile(source, keys.adapter, "exec")
    except (SyntaxError, ValueError) as error:
        line = getattr(error, "lineno", 1)
        (place / "adapter").report(f"{keys.adapter}:{line}: {getattr(error, 'msg', error)}")
    return source


def _translations(keys: AssignmentKeys, place: Place, sources: Sources) -> str:
    content = sources.read(keys.translations, place / "translations") if keys.translations else None
    if content is None:
        return ""
    from grader.wording.po_files import CatalogueError  # Babel is slow to import

    name = tidy_name(keys.translations)
    try:
        load_language(keys.language, decode_text(content), name)
    except CatalogueError as error:
        (place / "translations").report(str(error).rstrip("."))
    return name


def _check_header(keys: AssignmentKeys, place: Place) -> None:
    if keys.id is not None and not re.fullmatch(r"\w[\w.-]{0,63}", keys.id):
        (place / "id").report("id must be a short name of letters, digits, - and _, without spaces")
    if not re.fullmatch(r"[A-Za-z]{2,3}([-_][A-Za-z0-9]{2,8})*", keys.language):
        (place / "language").report("language must be a code such as en, cs, es or he")
    for key in ("allow_imports", "forbid_imports"):
        for name in _names(getattr(keys, key)):
            if not all(part.isidentifier() for part in name.split(".")):
                (place / key).report(f'{key} lists "{name}", which is no name that can be imported')
    for name in _names(keys.allow_imports):
        if name in _names(keys.forbid_imports):
            (place / "allow_imports").report(f'"{name}" is both allowed and forbidden')
        if name.split(".")[0] in ("reference", "grader"):
            (place / "allow_imports").report(f'"{name}" holds the answers and cannot be allowed')


def _exercises(keys: AssignmentKeys, context: Context, place: Place) -> list[Exercise]:
    place = place / "exercises"
    exercises: dict[str, Exercise] = {}
    if keys.exercises is not None and not 1 <= len(keys.exercises) <= MAX_EXERCISES:
        place.report(f"an assignment needs 1 to {MAX_EXERCISES} exercises")
        return []
    for index, data in enumerate(keys.exercises or ()):
        exercise = read_exercise(data, context, place / index)
        if exercise is not None and exercise.name in exercises and exercise.name:
            (place / index).report(f'a second exercise is called "{exercise.name}"')
        elif exercise is not None:
            labels = [other.label.casefold() for other in exercises.values()]
            if exercise.label.casefold() in labels:
                (place / index).report(f'a second exercise has the label "{exercise.label}"')
            exercises[exercise.name] = exercise
    return list(exercises.values())


def _read(name: str, shown_as: str, content: bytes, sources: Sources) -> Assignment:
    place = Place(shown_as)
    if len(content) > MAX_SPEC_BYTES:
        raise InputError(f"{shown_as}: a spec may be at most {MAX_SPEC_BYTES >> 20} MB.")
    sources.used[name] = content
    data = read_yaml(decode_text(content), place)
    if data is None:
        place.raise_problems()
    variation = read_variation(data, place)
    if not variation.variants:
        return _assembled(name, data, place, sources)
    # Every option is read now, so that its problems show, and the files that it names are kept.
    read = [_read_as(k, variation, name, data, place, sources) for k in variation.covering()]
    return read[0]


def _read_as(
    variant: int, variation: Variation, name: str, data: Any, place: Place, sources: Sources
) -> Assignment:
    try:
        assembled = _assembled(name, *as_variant(data, place, variation, variant), sources)
    except InputError as error:
        if variant == 1:
            raise
        raise InputError(f"{error}\nThat is in {variation.label(variant)}.") from None
    return replace(assembled, variation=variation)


def _assembled(name: str, data: Any, place: Place, sources: Sources) -> Assignment:
    earlier = len(place.problems)
    keys, _ = read_keys(AssignmentKeys, data, place)
    if keys.format > SPEC_FORMAT:
        del place.problems[earlier:]  # the keys of a later format would all look wrong
        (place / "format").report(f"format {keys.format} needs a newer kinegrade")
        place.raise_problems()
    _check_header(keys, place)
    units, robots = read_units(keys.units, SI, place), {}
    for key, value in keys.robots.items():
        here = place / "robots" / key
        robots[key] = in_metres(read_robot(key, value, here, sources), value, units, here)
    mechanisms = {
        key: read_mechanism(key, value, place / "mechanisms" / key, sources)
        for key, value in keys.mechanisms.items()
    }
    source = sources.read(keys.tasks, place / "tasks") if keys.tasks else None
    custom = None if source is None else load_tasks(keys.tasks, source, place / "tasks")
    tasks = {**TASKS, **(custom or {})}
    credit = read_credit(keys.credit, tasks, place)
    edge_share = read_edge_share(keys.edge_cases, 1.0, place)
    code = read_code(_names(keys.code), keys, place)
    context = Context(
        robots=robots,
        mechanisms=mechanisms,
        tasks=tasks,
        all_tasks_known=bool(custom) or not keys.tasks,
        partial_credit=keys.partial_credit,
        credit=credit,
        edge_share=edge_share,
        sources=sources,
        practice=keys.practice,
        units=units,
        pass_as=keys.pass_as or "array",
        symbols=keys.symbols,
        code=code,
    )
    exercises = _exercises(keys, context, place)
    report_unused(keys.symbols, [e.symbols for e in exercises], place)
    for key, robot in robots.items():
        users = [e.symbols for e in exercises if e.setup.robot is robot]
        report_unused(robot.symbols if robot else {}, users, place / "robots" / key)
    computed = [e for e in exercises if not (e.task.grades_file or e.task.by_hand)]
    workspace = Workspace(
        submission=keys.submission,
        functions=tuple(e.name for e in computed if not e.is_answer),
        answers=tuple(e.name for e in computed if e.is_answer),
        symbols={e.name: e.symbols for e in computed},
        data_files=tuple(e.name for e in exercises if e.task.grades_file),
        manual=tuple(e.name for e in exercises if e.task.by_hand),
        timeout=keys.timeout,
        allow_imports=_names(keys.allow_imports),
        forbid_imports=_names(keys.forbid_imports),
        provided=_provided(keys, place, sources),
        adapter=_adapter(keys, place, sources),
        code=code,
        calls={e.name: e.call for e in exercises if e.call},
    )
    if workspace.takes("matlab"):
        check_matlab_names([e for e in exercises if e.name in workspace.functions], place)
    statement = sources.markdown(keys.statement, place / "statement")
    translations = _translations(keys, place, sources)
    place.raise_problems()
    return Assignment(
        id=keys.id,
        title=keys.title or keys.id,
        statement=statement,
        language=keys.language.replace("_", "-"),
        translations=translations,
        author=keys.author,
        due=keys.due,
        practice=keys.practice,
        workspace=workspace,
        robots={key: robot for key, robot in robots.items() if robot},
        mechanisms={key: mechanism for key, mechanism in mechanisms.items() if mechanism},
        exercises=tuple(exercises),
        spec_name=name,
        files=sources.used,
        folder=sources.folder,
    )
