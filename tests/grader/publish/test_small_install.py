"""A student has only the libraries that the bundle's wheel requires."""

import ast
import email
import io
import os
import sys
import venv
import zipfile
from importlib import metadata
from pathlib import Path

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

from grader.files.resources import PACKAGE
from grader.publish import publish_files
from grader.publish.wheel import own_wheel
from grader.spec import assignment_from_files
from grader.spec.variants import variant
from tests.bundles import ABSOLUTE_ANGLES, SOLUTION, SPEC, python, write

CHECKS = ("grader.cli.check", "grader.practice.notebook", "grader.practice.matlab")
NEVER_IN_A_CHECK = {"grader.wording.po_files"}  # the wheel holds its catalogues compiled


def wheel():
    return zipfile.ZipFile(io.BytesIO(own_wheel()[1]))


def names_of(lines, extra=""):
    requirements = map(Requirement, lines or ())
    wanted = (r for r in requirements if not r.marker or r.marker.evaluate({"extra": extra}))
    return {canonicalize_name(requirement.name) for requirement in wanted}


def required(extra=""):
    name = next(name for name in wheel().namelist() if name.endswith("/METADATA"))
    return names_of(email.message_from_bytes(wheel().read(name)).get_all("Requires-Dist"), extra)


def source_of(module):
    path = PACKAGE.parent.joinpath(*module.split("."))
    return next((p for p in (path.with_suffix(".py"), path / "__init__.py") if p.is_file()), None)


def imports(node):
    """Those inside functions too, but not those for the type checker alone."""
    if isinstance(node, ast.Import):
        yield from (alias.name for alias in node.names)
    elif isinstance(node, ast.ImportFrom):
        yield from (f"{node.module}.{alias.name}" for alias in node.names)
    elif not (isinstance(node, ast.If) and ast.unparse(node.test) == "TYPE_CHECKING"):
        for child in ast.iter_child_nodes(node):
            yield from imports(child)


def test_a_check_can_reach_no_library_that_the_wheel_does_not_require():
    packages, needs = metadata.packages_distributions(), required()
    seen, waiting, lacking = set(NEVER_IN_A_CHECK), [(name, "") for name in CHECKS], set()
    while waiting:
        name, importer = waiting.pop()
        top = name.partition(".")[0]
        if top in ("grader", "reference"):
            if name not in seen:
                seen.add(name)
                waiting.append((name.rpartition(".")[0] or name, importer))
                if path := source_of(name):
                    waiting += [(each, name) for each in imports(ast.parse(path.read_bytes()))]
        elif top not in sys.stdlib_module_names and needs.isdisjoint(
            map(canonicalize_name, packages.get(top, ()))
        ):
            lacking.add(f"{importer} imports {top}")
    assert {"grader.reports.html", "grader.tasks.api", "grader.files.text"} <= seen
    assert not lacking


def test_the_staffs_extra_holds_all_that_an_instructor_installs():
    assert not {"babel", "pyyaml", "nbformat", "openpyxl"} & required()
    instructors = names_of(metadata.requires("kinegrade"))
    assert "babel" in instructors
    assert instructors <= required("staff")


@pytest.fixture(scope="module")
def students_python(tmp_path_factory):
    """A virtualenv with the wheel, and links to our copies of just what it requires."""
    if os.name == "nt":
        pytest.skip("it needs symbolic links")
    home = tmp_path_factory.mktemp("venv")
    venv.create(home, symlinks=True)
    (library,) = home.glob("lib/*/site-packages")
    wheel().extractall(library)
    waiting = required()
    while waiting:
        installed = metadata.distribution(waiting.pop())
        waiting |= names_of(installed.requires)
        for top in {file.parts[0] for file in installed.files} - {"..", "__pycache__"}:
            if not (library / top).exists():
                (library / top).symlink_to(Path(installed.locate_file(top)))
    return home / "bin/python"


@pytest.fixture
def run(tmp_path, students_python):
    def run(*arguments, typed=""):
        return python(tmp_path, *arguments, executable=students_python, typed=typed, PYTHONPATH="")

    return run


def publish(folder, spec, solution):
    assignment = assignment_from_files({"a.yaml": spec.encode()}, "a.yaml")
    files = publish_files(variant(assignment, 1) if assignment.variants else assignment)
    write(folder, files | {"solution.py": solution})


def test_a_command_for_the_staff_says_what_to_install(tmp_path, run):
    publish(tmp_path, SPEC, SOLUTION)
    write(tmp_path, {"a.yaml": SPEC})
    said = run("kinegrade.py", "validate", "a.yaml")
    assert said.returncode == 2
    (line,) = said.stderr.splitlines()
    assert "-m pip install " in line
    assert '"pyyaml>=' in line
    assert "numpy" not in line
    assert "translations" in run("kinegrade.py", "--help").stdout


@pytest.mark.slow
@pytest.mark.parametrize("more", ["language: he", "variants: 2"])
def test_all_that_the_readme_offers_works(tmp_path, run, more):
    spec = SPEC.replace("Two links", "Two links, $l_1$ and $l_2$")
    if "variants" in more:
        spec = spec.replace("l1: 0.7", "l1: {each: [0.6, 0.9], step: 0.1}")
    spec += f"  - {{answer: p, task: position}}\n{more}\n"
    publish(
        tmp_path, spec, f"# úloha, домашнее задание\n{ABSOLUTE_ANGLES}".encode("cp1251", "ignore")
    )
    write(tmp_path, {"answers.txt": "p = [l1 c1 + l2 c12, l1 s1 + l2 s12]"})
    for language in ("cs", "es", "he"):
        checked = run("kinegrade.py", "check", "--language", language, "--report", "report.html")
        assert (checked.returncode, checked.stderr) == (1, "")
        assert f'<html lang="{language}"' in (tmp_path / "report.html").read_text("utf-8")
    assert "(Pdb)" in run("kinegrade.py", "check", "--debug", "--prints", typed="q\n").stdout
    assert "2 failed, 1 passed" in run("-m", "pytest").stdout
    cell = f"{ABSOLUTE_ANGLES}\nfrom kinegrade import check\ncheck(tip, language='cs')"
    in_notebook = run("-c", cell)
    assert (in_notebook.returncode, in_notebook.stderr) == (0, "")
    assert "tip" in in_notebook.stdout
