"""The libraries that students may import. One that an autograder lacks would cost them points."""

import shutil
import sys
from collections.abc import Sequence
from importlib import metadata
from importlib.util import find_spec

from packaging.requirements import InvalidRequirement, Requirement

from grader.errors import GraderFault, InputError
from grader.model.answers import Workspace

_USUAL = ("matplotlib", "scipy", "sympy")
# An import's name is not its package's, and a guess could install a stranger's code.
_PACKAGES = {
    **{name: name for name in (*_USUAL, "numpy", "pandas", "modern_robotics")},
    "pinocchio": "pin",
    "roboticstoolbox": "roboticstoolbox-python",
    "spatialmath": "spatialmath-python",
}


def allowed_libraries(workspace: Workspace) -> list[str]:
    """The top-level names in `allow_imports` that have to be installed."""
    provided = {name.partition("/")[0].removesuffix(".py") for name in workspace.provided}
    names = {name.partition(".")[0] for name in workspace.allow_imports}
    return sorted(names - provided - sys.stdlib_module_names)


def requirements(workspace: Workspace, extra: Sequence[str]) -> list[str]:
    """What to install beside kinegrade."""
    lines = {_checked(line) for line in extra}
    if "python" not in workspace.code:
        return sorted(lines)
    lines.update(name for name in _USUAL if name not in workspace.forbid_imports)
    for name in allowed_libraries(workspace):
        if name in _PACKAGES:
            lines.add(_PACKAGES[name])
        elif not extra:
            here = metadata.packages_distributions().get(name)
            hint = f' Here it comes from "{here[0]}".' if here else ""
            raise InputError(
                f'The spec allows "{name}". Name the package that provides it with --with.{hint}'
            )
    return sorted(lines)


def check_installed(workspace: Workspace) -> None:
    if "matlab" in workspace.code and shutil.which("octave-cli") is None:
        raise GraderFault("the autograder lacks Octave. Build its image again.")
    if missing := [name for name in allowed_libraries(workspace) if find_spec(name) is None]:
        raise GraderFault(
            f"the spec allows {', '.join(missing)}, which the autograder lacks. "
            "Export again, and name the package with --with."
        )


def _checked(line: str) -> str:
    try:
        requirement = Requirement(line)
    except InvalidRequirement:
        raise InputError(f'--with "{line}": not a requirement such as "pandas>=2".') from None
    if requirement.name.lower() == "kinegrade":
        raise InputError("--with kinegrade: the autograder brings its own copy.")
    return str(requirement)
