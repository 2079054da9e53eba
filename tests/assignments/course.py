"""The shipped course, judged in this process."""

from functools import cache

from grader.files.resources import ASSIGNMENTS
from grader.judge import judge
from grader.keys.build import build_key
from grader.reports.worded import in_language
from grader.sandbox.live import LiveSession
from grader.sources.choice import sources_for
from grader.spec import load_assignment

IDS = (ASSIGNMENTS / "order.txt").read_text("utf-8").split()
WITH_CODE = [name for name in IDS if (ASSIGNMENTS / name / "solution.py").exists()]


@cache
def assignment(name):
    return load_assignment(ASSIGNMENTS / name)


@cache
def _key(name, seed):
    return build_key(assignment(name), seed)


def key(name, seed="0"):
    return _key(name, seed)


def edited(text, edit):
    if not edit:
        return text
    old, new = edit
    assert old in text
    return text.replace(old, new)


def solution(name, edit=None):
    """The names that the solution defines, after replacing one piece of its text."""
    path = ASSIGNMENTS / name / "solution.py"
    if not path.exists():  # it is all on paper
        return {}
    names = {"__file__": str(path)}
    exec(compile(edited(path.read_text("utf-8"), edit), str(path), "exec"), names)
    return names


def results(name, functions, only=(), *, using=None, files=None):
    """Each exercise's result, by name."""
    files = assignment(name).solution_files() if files is None else files

    def data_file(file):
        return (file, files[file]) if file in files else None

    using = using or key(name)
    sources = sources_for(using, LiveSession(functions), data_file)
    result = in_language(judge(using, sources, "example", only), using.language)
    assert result.exercises
    return {exercise.name: exercise for exercise in result.exercises}


def failures(by_name):
    return {
        name: e.feedback for name, e in by_name.items() if e.score < e.max_score and not e.manual
    }
