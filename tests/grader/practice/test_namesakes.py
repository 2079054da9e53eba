"""A grader.py or reference.py of the user's own breaks nothing, and stays the user's."""

import pytest

from tests.bundles import SOLUTION, SPEC, invoke, python, write

OWN = {"grader.py": "mine = 1", "reference.py": "mine = 2"}
WITH_URDF = SPEC + "  - {file: arm.urdf, task: write_urdf}\n"  # its check needs our `reference`


@pytest.fixture(scope="module")
def bundle(tmp_path_factory):
    course = write(tmp_path_factory.mktemp("course"), {"assignment.yaml": WITH_URDF})
    folder = tmp_path_factory.mktemp("student") / "hw"
    invoke("publish", course, "-o", folder)
    return write(folder, OWN)


@pytest.mark.parametrize("first", ["", "import grader, reference"])
def test_the_notebooks_check(bundle, first):
    lazy = "\ndef jacobian(q, plain=jacobian):\n    from reference import mine\n    return plain(q)"
    cells = [first, "from kinegrade import check", "from kinegrade import check", SOLUTION + lazy]
    cells += ["check()", "import grader, reference", "print('mine', grader.mine, reference.mine)"]
    ran = python(bundle, "-c", "\n".join(cells))
    assert "Practice score: 3 / 4" in ran.stdout, ran.stderr
    assert "mine 1 2" in ran.stdout


@pytest.mark.parametrize(
    "command",
    [
        ["-m", "grader", "grade", "a.yaml", "solution.py", "--seed", "s"],
        [
            "-c",
            "import grader; print(grader.grade('a.yaml', 'solution.py', seed='s').score, '/ 3')",
        ],
    ],
    ids=["python -m", "API"],
)
def test_a_grade_from_the_courses_folder(tmp_path, command):
    write(tmp_path, {"a.yaml": SPEC, "solution.py": SOLUTION, "reference.py": "mine = 2"})
    ran = python(tmp_path, *command)
    assert "3 / 3" in ran.stdout.replace("3.0", "3"), ran.stderr


def test_piped_output_keeps_its_letters_whatever_the_code_page(tmp_path):
    wrong = "def tip(q):\n    raise ValueError('θ')"
    write(tmp_path, {"a.yaml": SPEC, "solution.py": wrong})
    start = (
        "import sys; sys.stdout.reconfigure(encoding='cp1252'); import grader.cli as c; c.main()"
    )
    ran = python(tmp_path, "-c", start, "grade", "a.yaml", "solution.py", "--seed", "s")
    assert "ValueError: θ" in ran.stdout
