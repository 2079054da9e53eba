"""`kinegrade new`, and the commands of the two guides, as they are printed."""

import re
import shlex
from pathlib import Path

import pytest

from grader import read_result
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
    write(tmp_path, {"hw1/student_template/README.md.j2": blocks("handouts.md", "jinja")[0]})
    (exercise,), (sheet,) = blocks("instructors.md", "yaml"), blocks("instructors.md", "text")
    said = ""
    for _, *arguments in commands("instructors.md"):
        if arguments[0] == "validate":
            spec = Path("hw1/assignment.yaml").read_text("utf-8")
            write(tmp_path, {"hw1/assignment.yaml": spec + exercise, "hw1/answers.txt": sheet})
        if arguments[0] == "batch":
            code = Path("hw1/solution.py").read_text("utf-8")
            write(
                tmp_path / "submissions", {"ann.py": code, "bo/a.py": code, "bo/answers.txt": sheet}
            )
        outcome = invoke(*arguments)
        assert outcome.exit_code == 0, outcome.output
        said += outcome.output
    assert "full marks under 20 seeds" in said
    assert "hw1 is ready to publish." in said
    assert "Score: 0 / 7" in said
    scores = [read_result(f"graded/students/{name}/result.json").score for name in ("ann", "bo")]
    assert scores == [5, 7]
    assert "det = " in Path("solutions/answers.txt").read_text("utf-8")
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
    for _, *arguments in others:
        if arguments[-1] in ("check", "--debug", "pytest"):
            outcome = python(tmp_path, *arguments, typed="c\n")
            assert outcome.returncode == 0, outcome.stdout + outcome.stderr
        else:  # in this process, which is quicker
            assert invoke(*arguments[1:]).exit_code == 0, arguments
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
