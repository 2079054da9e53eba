"""`kinegrade check` and pytest, inside a bundle."""

import json
import re
import shutil

import pytest

from grader.errors import InputError
from grader.practice import watch
from tests.bundles import ABSOLUTE_ANGLES, SOLUTION, invoke, python, unpack, write


@pytest.fixture
def bundle(tmp_path, monkeypatch):
    monkeypatch.chdir(unpack(tmp_path / "hw"))
    return tmp_path / "hw"


def outcomes(*names):
    exercises = json.loads(invoke("check", "--json", *names).stdout)["exercises"]
    return {each["name"]: (each["status"], each["mistakes"]) for each in exercises}


def test_the_starter_fails_and_the_solution_passes_from_a_subfolder(bundle, monkeypatch):
    assert outcomes() == {"tip": ("missing", []), "jacobian": ("missing", [])}
    assert invoke("check").exit_code == 1
    write(bundle, {"solution.py": SOLUTION, "notes/a.txt": ""})
    monkeypatch.chdir(bundle / "notes")
    checked = invoke("check", "--report", "r.html")
    assert checked.exit_code == 0
    assert "Practice score: 3 / 3" in checked.output
    assert "3 / 3" in (bundle / "notes/r.html").read_text("utf-8")


def test_one_exercise_gets_the_verdict_that_it_gets_among_all(bundle):
    write(bundle, {"solution.py": ABSOLUTE_ANGLES})
    expected = {"jacobian": ("wrong", ["follows-from"])}
    assert outcomes("jacobian") == outcomes("2") == expected
    assert outcomes()["jacobian"] == expected["jacobian"]
    assert "Practice score: 0 / 2" in invoke("check", "Jacobian").output
    with pytest.raises(InputError, match='Did you mean "jacobian"'):
        invoke("check", "jacobean")


def test_prints_are_shown_for_every_case_and_a_breakpoint_is_ignored(bundle):
    noisy = SOLUTION.replace("    a, b =", "    print('at', q[0])\n    breakpoint()\n    a, b =")
    write(bundle, {"solution.py": noisy})
    checked = invoke("check", "tip", "--prints")
    pairs = re.findall(r"tip\(np.array\(\[(.*?),.* printed:\nat (.*)", checked.output)
    assert checked.exit_code == 0
    assert len(set(pairs)) >= 8
    assert all(called == printed for called, printed in pairs)


def test_the_debugger_stops_in_the_failing_case(bundle):
    code = SOLUTION.replace("    return [L1", "    assert q[1] < 0, 'elbow'\n    return [L1")
    write(bundle, {"solution.py": code})
    typed = "p 'sign', bool(b > a)\nq\n"
    stopped = python(bundle, "kinegrade.py", "check", "--debug", typed=typed).stdout
    assert "solution.py(8)tip()" in stopped
    assert "('sign', True)" in stopped

    write(bundle, {"solution.py": ABSOLUTE_ANGLES})
    typed = "p q.tolist()\nc\n"
    stepped = python(bundle, "kinegrade.py", "check", "2", "--debug", typed=typed).stdout
    shown = re.search(r"Try: +jacobian\(np.array\((\[.*?\])", stepped)[1]
    assert f"(Pdb) {shown}" in stepped
    assert "It returned [[" in stepped


def test_watch_checks_again_after_a_save_and_not_after_its_own_report(bundle, monkeypatch):
    pauses = []

    def pause(seconds):
        pauses.append(seconds)
        if len(pauses) == 4:
            write(bundle, {"solution.py": SOLUTION})
        if len(pauses) == 10:
            raise KeyboardInterrupt

    monkeypatch.setattr(watch, "sleep", pause)
    watched = invoke("check", "--watch", "--report", "report.html")
    assert re.findall(r"Practice score: (\d)", watched.output) == ["0", "3"]
    assert watched.exit_code == 0


def test_pytest_gives_our_feedback_beside_modules_named_like_ours(bundle):
    own = {
        "grader.py": "from numpy import cos",
        "reference.py": "from numpy import sin",
        "solution.py": "from grader import cos\nfrom reference import sin\n"
        + SOLUTION.partition("\n")[2].replace("[x, L2", "[x, -L2"),
        "test_mine.py": "import grader, reference\ndef test_mine():\n    assert grader.cos(0) == 1",
    }
    tested = python(write(bundle, own), "-m", "pytest", "-q", PYTEST_DISABLE_PLUGIN_AUTOLOAD="1")
    assert "1 failed, 2 passed" in tested.stdout
    assert re.search(
        r"test_exercise\[jacobian\] _+\njacobian   1 / 2 +solution.py:15", tested.stdout
    )
    assert "expected" in tested.stdout


def test_a_lost_hidden_folder_and_a_wrong_place_are_explained(bundle, monkeypatch):
    monkeypatch.chdir(bundle.parent)
    with pytest.raises(InputError, match='cd "hw"'):
        invoke("check")
    monkeypatch.chdir(bundle)
    write(bundle, {".kinegrade/practice.key": "cut short"})
    with pytest.raises(InputError, match="damaged"):
        invoke("check")
    shutil.rmtree(bundle / ".kinegrade")
    with pytest.raises(InputError, match=r"leave the hidden folder \.kinegrade behind"):
        invoke("check")
    assert "kinegrade is not installed" in python(bundle, "-S", "kinegrade.py", "check").stderr


def test_the_help_lists_every_option(bundle):
    listed = re.findall(r"^  (?:-\w, )?--(\w+)", invoke("check", "--help").output, re.MULTILINE)
    assert listed == ["watch", "prints", "debug", "report", "json", "language", "help"]


def test_another_version_is_mentioned(bundle):
    manifest = '{"format": 1, "assignment": "two-links", "version": "0.0.1", "files": {}}'
    write(bundle, {".kinegrade/manifest.json": manifest})
    assert "made with kinegrade 0.0.1" in invoke("check").output


@pytest.mark.parametrize(
    ("solution", "exercises", "said"),
    [
        (SOLUTION, [], "3 / 3"),
        (ABSOLUTE_ANGLES, ["tip"], "absolute-angles"),
        (SOLUTION.replace("-L2 * sin(b)], [x,", "x], [-L2 * sin(b),"), [], "transposed"),
    ],
    ids=["right", "wrong tip", "wrong Jacobian"],
)
def test_a_plain_check_imports_nothing_of_the_instructors_side(bundle, solution, exercises, said):
    """A mistake of the whole answer is in the Key's tables. Others run the exercise's task."""
    write(bundle, {"solution.py": solution})
    checked = python(bundle, "-X", "importtime", "kinegrade.py", "check", *exercises)
    assert said in checked.stdout
    imported = set(re.findall(r"\| +([\w.]+)$", checked.stderr, re.M))
    assert "grader.judge" in imported
    assert not imported & {"grader.spec", "grader.tasks", "reference", "jinja2", "yaml", "babel"}
