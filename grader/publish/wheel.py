"""The running kinegrade as a wheel, so that students and autograders get this very version.

It is rebuilt from the installed files, with no network and no build tool. Students receive it,
so it leaves out the shipped assignments, the demo's examples, what `new` starts from, and the code
that `solve` writes solutions from. It requires only the libraries of a check. The others are its
extra `staff`, which autograders install.
"""

from __future__ import annotations

import base64
import hashlib
import sys
from collections.abc import Iterator
from functools import cache
from importlib import metadata
from pathlib import Path

from packaging.markers import Marker
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from grader.errors import GraderFault
from grader.files.resources import PACKAGE, STAFF_EXTRA, STUDENT_TEMPLATE
from grader.publish.archive import zip_bytes
from grader.version import VERSION
from grader.wording.catalogues import compiled_catalogues

WHEEL_NAME = f"kinegrade-{VERSION}-py3-none-any.whl"
_FOLDERS_LEFT_OUT = ("assignments", "demo", "demo_tour", "scaffold", "solving", "student_template")
_FOR_A_CHECK = (
    "charset-normalizer",  # files that are not UTF-8
    "click",
    "jinja2",  # the report as a page, and in a notebook
    "latex2mathml",  # maths in titles
    "markupsafe",
    "msgspec",
    "numpy",
    "pytest",  # test_practice.py
)
_LITTER = (".pyc", ".pyo", ".orig", ".rej", ".bak", ".swp", "~", "#")
_CHECKOUT_PROJECT = PACKAGE.parent / "pyproject.toml"
_DASK = 'extra == "dask"'
_STAFF = f'extra == "{STAFF_EXTRA}"'
_WHEEL = "Wheel-Version: 1.0\nGenerator: kinegrade\nRoot-Is-Purelib: true\nTag: py3-none-any\n"


@cache
def own_wheel() -> tuple[str, bytes]:
    """The wheel's file name and content. The same code always gives the same bytes."""
    files = {
        f"grader/{name}": content
        for name, content in _files_under(PACKAGE)
        if name.partition("/")[0] not in _FOLDERS_LEFT_OUT
    }
    files |= {f"grader/student_template/{n}": c for n, c in _files_under(STUDENT_TEMPLATE)}
    files |= {f"reference/{n}": c for n, c in _files_under(PACKAGE.parent / "reference")}
    files |= {f"grader/wording/locales/{n}": c for n, c in compiled_catalogues().items()}
    files = dict(sorted(files.items()))

    python, requirements, licence = _from_checkout() or _from_installation()
    fields = [
        "Metadata-Version: 2.1",
        "Name: kinegrade",
        f"Version: {VERSION}",
        "Summary: An auto-grader for robot kinematics, without its shipped assignments",
        "License: MIT",
        f"Requires-Python: {python}",
        "Provides-Extra: dask",
        f"Provides-Extra: {STAFF_EXTRA}",
        *sorted(f"Requires-Dist: {_for_whom(line)}" for line in requirements),
    ]
    info = f"kinegrade-{VERSION}.dist-info"
    described = {
        "METADATA": "\n".join(fields) + "\n",
        "WHEEL": _WHEEL,
        "entry_points.txt": "[console_scripts]\nkinegrade = grader.cli:main\n",
        "licenses/LICENSE": licence,
    }
    files |= {f"{info}/{name}": text.encode() for name, text in described.items()}
    record = [f"{name},sha256={_digest(data)},{len(data)}\n" for name, data in files.items()]
    files[f"{info}/RECORD"] = "".join([*record, f"{info}/RECORD,,\n"]).encode()
    return WHEEL_NAME, zip_bytes(files)


def _files_under(folder: Path) -> Iterator[tuple[str, bytes]]:
    for path in folder.rglob("*"):
        parts = path.relative_to(folder).parts
        hidden = any(part.startswith(".") or part == "__pycache__" for part in parts)
        if path.is_file() and not hidden and not path.name.endswith(_LITTER):
            yield "/".join(parts), path.read_bytes()


def _from_checkout() -> tuple[str, list[str], str] | None:
    """An editable install's metadata is as old as the install, so the checkout has the say."""
    if (PACKAGE / "student_template").is_dir() or not _CHECKOUT_PROJECT.is_file():
        return None
    if sys.version_info >= (3, 11):
        import tomllib
    else:
        import tomli as tomllib

    project = tomllib.loads(_CHECKOUT_PROJECT.read_text("utf-8"))["project"]
    for_dask = [f"{line}; {_DASK}" for line in project["optional-dependencies"]["dask"]]
    licence = (PACKAGE.parent / "LICENSE").read_text("utf-8")
    return project["requires-python"], project["dependencies"] + for_dask, licence


def _from_installation() -> tuple[str, list[str], str]:
    try:
        installed = metadata.distribution("kinegrade")
    except metadata.PackageNotFoundError:
        raise GraderFault(
            "kinegrade was copied here without pip, so it cannot be packed."
        ) from None
    lines = [_normalised(line) for line in installed.requires or ()]
    needed = [line for line in lines if "extra ==" not in line or _DASK in line or _STAFF in line]
    licence = installed.read_text("licenses/LICENSE") or ""
    return installed.metadata["Requires-Python"], needed, licence


def _for_whom(line: str) -> str:
    """The requirement, moved to the staff's extra unless a check needs it."""
    requirement = Requirement(_normalised(line))
    if requirement.name not in _FOR_A_CHECK and "extra ==" not in line:
        only_where = requirement.marker
        requirement.marker = Marker(f"({only_where}) and {_STAFF}" if only_where else _STAFF)
    return _normalised(str(requirement))


def _normalised(line: str) -> str:
    requirement = Requirement(line)
    requirement.name = canonicalize_name(requirement.name)
    return str(requirement)


def _digest(content: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=").decode()
