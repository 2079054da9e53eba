"""Whether a submission is to be graded as MATLAB, and by which file it is known."""

from collections.abc import Mapping

from grader.intake.choice import shows_work
from grader.intake.matlab.calls import wanted_names
from grader.intake.matlab.project import Project
from grader.model.answers import Workspace
from grader.wording.messages import Text, message

CHECK_FILE = "check.m"  # of the bundle


def read_project(files: Mapping[str, bytes], workspace: Workspace) -> Project:
    """With the assignment's files in place of the student's copies."""
    provided = {name.rpartition("/")[2].lower() for name in workspace.provided}
    own = {
        name: data
        for name, data in files.items()
        if name.rpartition("/")[2].lower() not in provided and not _is_our_check(name, data)
    }
    wanted = [*wanted_names(workspace), *workspace.answers]
    return Project({**own, **workspace.provided}, wanted, workspace.provided, workspace.answers)


def choose_matlab(
    files: Mapping[str, bytes], workspace: Workspace
) -> tuple[Project | None, list[Text]]:
    """None where there is no MATLAB code, or where more exercises are written in Python."""
    project = read_project(files, workspace)
    if not [name for name in (*project.texts, *project.unreadable) if name not in project.provided]:
        return None, []
    notes = [error.text for error in project.unreadable.values()]
    in_python = shows_work(files, workspace) if "python" in workspace.code else None
    if in_python is None:
        return project, notes
    own = [part for part in project.chosen.values() if part.file.name not in project.provided]
    in_matlab = sum(not part.is_stub for part in own)
    if in_python and in_matlab:
        said = message(
            "You handed in both Python and MATLAB. {language} was graded.",
            language="MATLAB" if in_matlab > in_python else "Python",
        )
        notes.append(said)
    return (project if in_matlab > in_python else None), notes


def graded_file(project: Project) -> str:
    parts = sorted(project.chosen.values(), key=lambda part: part.is_stub)
    names = [*(part.file.name for part in parts), *project.texts, *project.unreadable]
    return next(name for name in names if name not in project.provided)


def _is_our_check(name: str, data: bytes) -> bool:
    return name.endswith(CHECK_FILE) and b"kinegrade_check" in data
