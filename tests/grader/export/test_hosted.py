"""Each hosted autograder's own entry point, in a mock of its platform's folders."""

import pytest

from tests.grader.export import formats
from tests.grader.export.mocks import SUBMISSIONS, Classroom50, Gradescope, PrairieLearn

pytestmark = pytest.mark.usefixtures("full_isolation")

CASES = [
    ("right", 10, "10 / 10"),
    ("wrong", 6, "degrees"),
    ("corrupt", 0, "cannot be unpacked"),
    ("missing", 0, "is empty"),
]


@pytest.mark.parametrize(("kind", "score", "said"), CASES)
def test_gradescope(exported, tmp_path, kind, score, said):
    platform = Gradescope(exported("gradescope"), tmp_path)
    done = platform.run(SUBMISSIONS[kind])
    assert done.returncode == 0, done.stdout
    found = formats.gradescope(platform.result.read_bytes())
    assert found.score == score
    assert [test.max_score for test in found.tests] == [4, 5.25, 0.75]
    assert said in found.output + found.tests[0].output


def test_gradescope_gets_no_result_after_a_fault(exported, tmp_path):
    platform = Gradescope(exported("gradescope"), tmp_path)
    platform.result.write_text('{"score": 0}')
    done = platform.run(SUBMISSIONS["fault"])
    assert done.returncode in (2, 3)
    assert "a bug of the instructor's" in done.stdout
    assert not platform.result.exists()


@pytest.mark.parametrize(("kind", "score", "said"), [*CASES, ("fault", 0, "The grader failed")])
def test_prairielearn(exported, tmp_path, kind, score, said):
    platform = PrairieLearn(exported("prairielearn"), tmp_path)
    done = platform.run(SUBMISSIONS[kind])
    assert done.returncode == 0, done.stdout
    text = platform.result.read_text("utf-8")
    assert formats.prairielearn(text.encode()).score == (score / 10 if score else None)
    assert said in text
    assert "instructor's" not in text
    assert ("a bug of the instructor's" in done.stdout) == (kind == "fault")


@pytest.mark.parametrize(("kind", "score", "said"), CASES)
def test_classroom50(exported, tmp_path, kind, score, said):
    platform = Classroom50(exported("classroom50"), tmp_path)
    # The working folder is the student's, and must not supply the grader's modules.
    trap = {"grader/__init__.py": "raise SystemExit(9)"} if score else {}
    done = platform.run(SUBMISSIONS[kind] | trap)
    assert done.returncode == 0, done.stdout
    found = formats.classroom50(platform.result.read_bytes())
    assert (found.score, found.max_score) == (100 * score, 1000)
    release = (platform.checkout / "release-body.md").read_text("utf-8")
    assert said in release
    assert f"Practice score: {score} / 10" in release
    commands = formats.workflow_commands(done.stdout)
    assert commands
    assert all("title" in command.properties for command in commands)  # the forged one has none


def test_classroom50_gets_an_error_status_after_a_fault(exported, tmp_path):
    platform = Classroom50(exported("classroom50"), tmp_path)
    (platform.bundle / "practice.key").write_bytes(b"cut short")
    done = platform.run(SUBMISSIONS["right"] | {"result.json": '{"score": 1000}'})
    assert done.returncode in (2, 3)
    assert "damaged" in formats.workflow_commands(done.stdout)[0].message
    assert not platform.result.exists()


def test_an_allowed_library_that_is_missing_is_a_fault(exported, tmp_path):
    from grader.export.pack import PACK, read_pack

    platform = Gradescope(exported("gradescope"), tmp_path)
    pack = read_pack(platform.secrets)
    pack.files[pack.spec_name] += b"allow_imports: [not_installed]\n"
    (platform.secrets / PACK).write_bytes(pack.to_json())
    done = platform.run(SUBMISSIONS["right"])
    assert (done.returncode, platform.result.exists()) == (3, False)
    assert "not_installed, which the autograder lacks" in done.stdout
