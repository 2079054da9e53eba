"""`kinegrade new`, and the commands of the two guides, as they are printed."""

import re
import shlex
from pathlib import Path

import pytest

from grader.errors import InputError
from grader.practice import watch
from grader.spec import load_assignment
from tests.bundles import SOLUTION, bundle_files, contents, invoke, python, unpack, write

DOCS = Path(__file__).parents[3] / "docs"


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", (DOCS / page).read_text("utf-8"), re.S)


def commands(page):
    lines = "".join(blocks(page, "sh")).splitlines()
    return [shlex.split(line, comments=True) for line in lines]


def test_the_instructors_guide(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write(tmp_path, {"hw1/student_template/README.md.j2": blocks("instructors.md", "jinja")[0]})
    said = ""
    for _, *arguments in commands("instructors.md"):
        outcome = invoke(*arguments)
        assert outcome.exit_code == 0, outcome.output
        said += outcome.output
    assert "full marks under 20 seeds" in said
    assert "hw1 is ready to publish." in said
    assert "Score: 0 / 5" in said
    assert "A turret arm is due on Friday" in (tmp_path / "hw1/bundle/README.md").read_text("utf-8")
    copy, original = load_assignment("hw2"), load_assignment("trr")
    assert (copy.id, copy.title) == ("hw2", original.title)
    assert copy.solution_files() == original.solution_files()


def test_the_students_guide(tmp_path, monkeypatch, capsys):
    def interrupt(seconds):
        raise KeyboardInterrupt

    monkeypatch.chdir(unpack(tmp_path, SOLUTION))
    monkeypatch.setattr(watch, "sleep", interrupt)
    install, *others = commands("students.md")
    assert shlex.join(install) in bundle_files()["README.md"].decode()  # run in test_wheel.py
    for program, *arguments in others:
        if program == "python" or "--debug" in arguments:
            launcher = [] if program == "python" else ["kinegrade.py"]
            outcome = python(tmp_path, *launcher, *arguments, typed="c\n")
            assert outcome.returncode == 0, outcome.stdout + outcome.stderr
        else:
            assert invoke(*arguments).exit_code == 0, arguments
    cell = python(tmp_path, "-c", SOLUTION + blocks("students.md", "python")[0], typed="c\n").stdout
    assert re.findall(r"Practice score: (\d)", cell) == ["2", "2", "3"]
    assert "(Pdb)" in cell


@pytest.mark.parametrize(("folder", "name"), [("Úloha 1: #arm", "Úloha-1-arm"), ("null", "null")])
def test_the_id_comes_from_the_folder(tmp_path, folder, name):
    path = tmp_path / folder.replace(":", "")
    invoke("new", path)
    assert load_assignment(path).id == name
    modeline = (path / "assignment.yaml").read_text("utf-8").splitlines()[0]
    assert (path / modeline.partition("$schema=")[2]).is_file()


def test_a_copy_brings_the_files_that_its_spec_names(tmp_path):
    invoke("new", tmp_path, "--from", "urdf")
    copy, original = load_assignment(tmp_path), load_assignment("urdf")
    assert copy.files.keys() == original.files.keys()
    assert copy.solution_files() == original.solution_files()


def test_new_overwrites_nothing(tmp_path):
    write(tmp_path, {"solution.py": "# mine"})
    with pytest.raises(InputError, match=r"solution\.py exists already"):
        invoke("new", tmp_path)
    assert contents(tmp_path) == {"solution.py": b"# mine"}
