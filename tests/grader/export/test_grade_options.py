"""The options by which `kinegrade grade` writes each platform's file."""

import pytest
from click.testing import CliRunner

from grader.cli.grade import command
from grader.errors import GraderFault
from grader.model.result import read_result
from tests.grader.course.classes import write_folder
from tests.grader.export import formats
from tests.grader.export.mocks import SUBMISSIONS

FILES = ("junit", "gradescope", "prairielearn", "classroom50")


def grade(spec, folder, kind, *more):
    write_folder(folder / "ann", SUBMISSIONS[kind])
    options = [f"--{name}={folder / name}" for name in FILES]
    arguments = [str(spec), str(folder / "ann"), "-o", str(folder), "--github", *options, *more]
    variables = formats.CLASSROOM50_VARIABLES | {"GITHUB_STEP_SUMMARY": str(folder / "summary")}
    return CliRunner().invoke(command, arguments, env=variables, catch_exceptions=False)


def test_every_file_has_the_score_and_a_fault_leaves_none(spec, tmp_path):
    done = grade(spec, tmp_path, "wrong")
    written = {name: (tmp_path / name).read_bytes() for name in FILES}
    assert read_result(tmp_path / "result.json").score == 6
    assert formats.junit(written["junit"]) == {"two-links.ann": 6}
    assert formats.gradescope(written["gradescope"]).score == 6
    assert formats.prairielearn(written["prairielearn"]).score == 0.6
    assert formats.classroom50(written["classroom50"]).score == 600
    assert "Score: 6 / 10" in (tmp_path / "summary").read_text("utf-8")
    error, _ = formats.workflow_commands(done.output)
    assert error.properties == {"title": "tip 0 / 4", "file": "solution.py", "line": "3"}
    assert "::error::forged" in error.message

    with pytest.raises(GraderFault):
        grade(spec, tmp_path, "fault")
    assert formats.junit((tmp_path / "junit").read_bytes()) == {"ann": None}
    assert not formats.prairielearn((tmp_path / "prairielearn").read_bytes()).gradable
    assert not (tmp_path / "gradescope").exists()
    assert not (tmp_path / "classroom50").exists()


def test_one_file_cannot_serve_two_ends(spec, tmp_path):
    done = grade(spec, tmp_path, "right", f"--classroom50={tmp_path / 'result.json'}")
    assert done.exit_code == 2
    assert "uses that file already" in done.output
