"""What `kinegrade export` writes, and where secrets go."""

import base64
import io
import json
import re
import zipfile

import pytest
from click.testing import CliRunner

from grader.cli.export import command
from grader.errors import InputError
from grader.export import PLATFORMS
from grader.export.layouts import seconds_needed
from grader.export.libraries import requirements
from grader.keys.build import build_key
from grader.model.answers import Workspace
from grader.practice.bundle import MANIFEST_FILE
from grader.spec import load_assignment
from tests.grader.course.classes import write
from tests.grader.export.mocks import ASSIGNMENT, CHAIN, SEED

QUESTION = "questions/two-links"


def export(platform, spec, out, *options, seed=None):
    arguments = [platform, str(spec), "-o", str(out), *options]
    return CliRunner().invoke(
        command, arguments, env={"KINEGRADE_SEED": seed}, catch_exceptions=False
    )


def contents(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def unpacked(data):
    if not data.startswith(b"PK"):
        return data
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        ours = ("grader/", "reference/")  # the wheel's examples may show a chain
        return b"".join(
            unpacked(archive.read(n)) for n in archive.namelist() if not n.startswith(ours)
        )


def holders(files, *texts):
    forms = [form for text in texts for form in (text.encode(), base64.b64encode(text.encode()))]
    return {name for name, data in files.items() if any(form in unpacked(data) for form in forms)}


@pytest.mark.parametrize(
    ("platform", "with_seed", "with_spec"),
    [
        ("github", [], ["two-links/autograder/assignment.json"]),
        ("gitlab", [], ["two-links/autograder/assignment.json"]),
        (
            "gradescope",
            ["autograder.zip", "source/seed"],
            ["autograder.zip", "source/assignment.json"],
        ),
        ("classroom50", [], []),
        ("prairielearn", [f"{QUESTION}/tests/seed"], [f"{QUESTION}/tests/assignment.json"]),
    ],
)
def test_secrets_go_only_where_students_cannot_read(exported, platform, with_seed, with_spec):
    files = contents(exported(platform))
    assert holders(files, SEED) == set(with_seed)
    assert holders(files, CHAIN, ASSIGNMENT["hw/assignment.yaml"]) == set(with_spec)
    assert holders(files, "private_comparison", ASSIGNMENT["tasks.py"]) == set(with_spec)
    assert not holders(files, ASSIGNMENT["hw/solution.py"])
    assert files["README.md"].startswith(b"# ")


@pytest.mark.parametrize("platform", PLATFORMS)
def test_exporting_again_gives_the_same_bytes(exported, spec, tmp_path, platform):
    export(platform, spec, tmp_path, seed=SEED)
    assert contents(tmp_path) == contents(exported(platform))


def test_a_seed_is_made_once_and_an_edited_file_is_kept(spec, tmp_path):
    assert "seed was made" in export("gradescope", spec, tmp_path).output
    first = contents(tmp_path)
    assert re.fullmatch(rb"[0-9a-f]{32}\n", first["source/seed"])
    (tmp_path / "source/setup.sh").write_text("mine")
    with pytest.raises(InputError, match=r"(?s)setup\.sh.*--force"):
        export("gradescope", spec, tmp_path)
    assert contents(tmp_path) == first | {"source/setup.sh": b"mine"}
    export("gradescope", spec, tmp_path, "--force")
    assert contents(tmp_path) == first


def test_classroom50_says_what_its_score_is_worth(exported):
    readme = (exported("classroom50") / "README.md").read_text("utf-8")
    assert "practice score" in readme
    assert "For heading it cannot tell" in readme


def test_a_prairielearn_question(exported):
    for options, image in (((), "python:3.12-slim"), (("--image", "lab/kin:1"), "lab/kin:1")):
        question = exported("prairielearn", *options) / QUESTION
        info = json.loads((question / "info.json").read_bytes())
        grading = info["externalGradingOptions"]
        assert (grading["image"], grading["enableNetworking"]) == (image, not options)
        assert 3 * 5 < grading["timeout"] <= 600
    assert re.fullmatch(r"[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}", info["uuid"])
    linked = re.findall(r'file-name="(.*?)"', (question / "question.html").read_text("utf-8"))
    assert set(linked) == set(contents(question / "clientFilesQuestion"))


def test_allowed_libraries_are_installed_and_never_guessed():
    workspace = Workspace(
        allow_imports=("spatialmath.base", "math", "helper"),
        forbid_imports=("scipy", "sympy.physics"),
        provided={"helper.py": b""},
    )
    assert requirements(workspace, []) == ["matplotlib", "spatialmath-python", "sympy"]
    with pytest.raises(InputError, match=r'--with\. Here it comes from "PyYAML"'):
        requirements(Workspace(allow_imports=("yaml",)), [])
    assert "PyYAML>=6" in requirements(Workspace(allow_imports=("yaml",)), ["PyYAML >= 6"])
    for bad in ("--index-url x", "kinegrade"):
        with pytest.raises(InputError, match="--with"):
            requirements(workspace, [bad])


def test_nothing_is_exported_into_what_students_get(spec, tmp_path):
    write(tmp_path / MANIFEST_FILE, "{}")
    with pytest.raises(InputError, match="students get"):
        export("github", spec, tmp_path / "ci", "--force")
    assert not (tmp_path / "ci").exists()


def test_the_platforms_limit_covers_slow_work_on_half_a_core():
    key = build_key(load_assignment("planar-rr"), "s")
    cases = sum(len(each.question.cases.inputs) for each in key.exercises)
    assert seconds_needed(key) > 2 * (100 + 1.0 * cases)  # loading, and a second for each call
