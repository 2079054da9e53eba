"""Each hosted platform grades against the student's own variant, or gives no score."""

import json
import random
import runpy

import pytest

from grader.spec.variants import variant_number
from tests.grader.course.classes import write
from tests.grader.export.mocks import Classroom50, Gradescope, PrairieLearn
from tests.grader.export.test_export import export
from tests.grader.variants_example import SPEC, load, solution_for

pytestmark = [pytest.mark.slow, pytest.mark.usefixtures("full_isolation")]


@pytest.fixture
def assignment(tmp_path):
    return load(tmp_path, SPEC.replace("own-arm", "two-links"))


@pytest.fixture
def students(assignment, tmp_path):
    """Two ids with different variants."""
    first, second, *_ = {variant_number(assignment, f"u{k}"): f"u{k}" for k in range(9)}.values()
    write(
        tmp_path / "roster.csv", f"id,email,login\n{first},a@example.edu,octo\n{second},b@x.edu,\n"
    )
    return first, second


def test_gradescope(assignment, students, tmp_path):
    export("gradescope", tmp_path / "spec", tmp_path / "out", "--roster", tmp_path / "roster.csv")
    platform = Gradescope(tmp_path / "out", tmp_path / "autograder")

    def score(*users):
        write(platform.root / "submission_metadata.json", json.dumps({"users": users}))
        platform.run({"solution.py": solution_for(assignment, students[0])})
        return (
            json.loads(platform.result.read_bytes())["score"] if platform.result.exists() else None
        )

    assert score({"email": "A@example.edu", "id": 1}) == 10
    assert score({"email": "new@example.edu", "sid": students[1]}) < 10
    assert score({"email": "stranger@example.edu"}) is None
    assert score({"sid": students[0]}, {"sid": students[1]}) is None


def test_classroom50(assignment, students, tmp_path):
    export("classroom50", tmp_path / "spec", tmp_path / "out", "--roster", tmp_path / "roster.csv")
    platform = Classroom50(tmp_path / "out", tmp_path / "runner")
    platform.run({"solution.py": solution_for(assignment, students[0])}, OWNER="Octo")
    assert json.loads(platform.result.read_bytes())["score"] == 1000
    assert b"octo" not in (platform.bundle / "variants.json").read_bytes()
    platform.run({}, OWNER="stranger")
    assert not platform.result.exists()


def test_prairielearn_grades_the_variant_whose_handout_it_shows(assignment, tmp_path, monkeypatch):
    export("prairielearn", tmp_path / "spec", tmp_path / "out")
    question, data = tmp_path / "out/questions/two-links", {"params": {}}
    number = variant_number(assignment, "ann")
    monkeypatch.setattr(random, "choice", lambda names: names[number - 1])
    runpy.run_path(question / "server.py")["generate"](data)
    assert 'file-name="{{params.variant}}/handout.html"' in (question / "question.html").read_text()
    handout = question / "clientFilesQuestion" / data["params"]["variant"] / "handout.html"
    assert assignment.variation.described(number)["l1"] in handout.read_text("utf-8")

    platform = PrairieLearn(tmp_path / "out", tmp_path / "grade")
    write(platform.root / "data/data.json", json.dumps(data))
    platform.run({"solution.py": solution_for(assignment, "ann")})
    assert json.loads(platform.result.read_bytes())["score"] == 1
