"""Loads an instructor's own tasks from the Python file that the spec names."""

from __future__ import annotations

import sys
import traceback
import types

from grader.files.problems import Place
from grader.files.text import decode_script
from grader.tasks.api import Task, tasks_in


def place_of_fault(error: BaseException, file_name: str) -> str | None:
    """ "tasks.py:12: ValueError: ..." where the error came through that file."""
    if isinstance(error, SyntaxError) and error.filename == file_name:
        return f"{file_name}:{error.lineno}: {error.msg}"
    frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename == file_name]
    return f"{file_name}:{frames[-1].lineno}: {type(error).__name__}: {error}" if frames else None


def load_tasks(name: str, content: bytes, place: Place) -> dict[str, Task] | None:
    module = types.ModuleType("_kinegrade_custom_tasks")
    sys.modules[module.__name__] = module  # dataclasses look their module up
    try:
        exec(compile(decode_script(content), name, "exec"), vars(module))
    except (Exception, SystemExit) as error:
        place.report(place_of_fault(error, name) or f"{name}: {error}")
        return None
    tasks = tasks_in(vars(module))
    if not tasks:
        place.report(f"{name} declares no task. Mark each with @task(returns=...)")
    return tasks or None
