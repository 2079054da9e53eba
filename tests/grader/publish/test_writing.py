"""Publishing onto the disk, again and again."""

import hashlib
import json
import zipfile

import pytest

from grader.errors import InputError
from tests.bundles import contents, invoke, write

SPEC = "id: hw\nexercises: [{function: turn, task: plain}]\ntasks: own.py\n"
TASK = """\
from grader import Input, task
@task(returns="twice x", inputs=[Input("x", "a number")], needs="nothing")
def plain(case):
    return 2 * case["x"]
"""


@pytest.fixture
def published(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    files = {"assignment.yaml": f"{SPEC}provided: [lib/a.py, b.py]\n", "own.py": TASK}
    write(tmp_path / "hw", files | {"lib/a.py": "A = 1", "b.py": "B = 1", "solution.py": "# mine"})
    publish()
    return tmp_path


def publish(*options, out="week 1.2"):
    return invoke("publish", "hw", "-o", out, *options).output


def test_the_zip_holds_the_folder_and_a_second_run_changes_nothing(published):
    with zipfile.ZipFile(published / "week 1.2.zip") as archive:
        members = {name.removeprefix("hw/"): archive.read(name) for name in archive.namelist()}
    assert members == contents(published / "week 1.2")
    before = contents(published)
    publish()
    assert contents(published) == before


@pytest.mark.parametrize("edited", ["week 1.2/solution.py", "week 1.2.zip"])
def test_an_edit_is_only_overwritten_by_force(published, edited):
    if edited.endswith(".zip"):
        with zipfile.ZipFile(published / edited, "a") as archive:
            archive.writestr("hw/slides.pdf", "added")
    else:
        write(published, {edited: "# my work"})
    write(published, {"hw/assignment.yaml": f"{SPEC}title: Changed\n"})
    before = contents(published)
    with pytest.raises(InputError, match=r"edited(.|\n)*--force"):
        publish()
    assert contents(published) == before
    publish("--force")
    assert contents(published)[edited] != before[edited]


def test_files_of_an_earlier_publish_go_unless_edited(published):
    write(published, {"week 1.2/b.py": "B = 2", "week 1.2/mine.txt": "mine"})
    write(published, {"hw/assignment.yaml": f"{SPEC}submission: arm.py\n"})
    output = publish()
    names = {path.name for path in (published / "week 1.2").iterdir()}
    assert {"arm.py", "arm.ipynb", "b.py", "mine.txt"} <= names
    assert not {"solution.py", "solution.ipynb", "lib"} & names
    assert "b.py: it is no longer part" in output


def test_a_manifest_cannot_remove_files_elsewhere(published):
    path = published / "week 1.2/.kinegrade/manifest.json"
    manifest = json.loads(path.read_bytes())
    manifest["files"]["../hw/solution.py"] = hashlib.sha256(b"# mine").hexdigest()
    path.write_text(json.dumps(manifest))
    publish()
    assert (published / "hw/solution.py").read_text() == "# mine"


@pytest.mark.parametrize(
    ("out", "message"),
    [
        ("hw", "spec and solution"),
        (".", "spec and solution"),
        ("other", "spec and solution"),
        ("blocked", "a file stands where this folder belongs"),
    ],
)
def test_a_bad_place_is_refused_even_by_force(published, out, message):
    write(published, {"other/assignment.yaml": "", "other/solution.py": "1", "blocked/lib": ""})
    before = contents(published)
    with pytest.raises(InputError, match=message):
        publish("--force", out=out)
    assert contents(published) == before
