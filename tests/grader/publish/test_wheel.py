"""The wheel in a bundle, and a student who follows the README with it."""

import base64
import email
import hashlib
import io
import os
import re
import shlex
import sysconfig
import venv
import zipfile
from pathlib import Path

import pytest

from grader.publish.wheel import own_wheel
from tests.bundles import SOLUTION, python, unpack, write


def test_the_wheel_is_complete_and_holds_no_answers():
    with zipfile.ZipFile(io.BytesIO(own_wheel()[1])) as archive:
        files = {name: archive.read(name) for name in archive.namelist()}
    record = next(name for name in files if name.endswith("/RECORD"))
    listed = dict(line.split(",", 1) for line in files.pop(record).decode().splitlines())
    for name, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).decode().rstrip("=")
        assert listed[name] == f"sha256={digest},{len(content)}"
    assert not [
        n
        for n in files
        if re.search(r"/(solution[.-]|demo(_tour)?/|assignments/|scaffold/)|\.pyc", n)
    ]
    assert {"reference/robot.py", "grader/student_template/handout.html.j2"} <= set(files)
    needs = email.message_from_bytes(files[record.replace("RECORD", "METADATA")])
    names = {re.match(r"[\w-]+", line)[0] for line in needs.get_all("Requires-Dist")}
    assert {"numpy", "pytest", "pyyaml"} <= names
    assert not {"playwright", "mypy"} & names


def test_a_student_follows_the_readme_in_a_new_virtualenv(tmp_path):
    pytest.importorskip("pip")
    bundle, home = unpack(tmp_path / "úloha 1"), tmp_path / "úloha 1" / ".venv"
    venv.create(home, symlinks=os.name != "nt")
    executable = home / ("Scripts/python.exe" if os.name == "nt" else "bin/python")

    def run(*arguments, **variables):
        return python(bundle, *arguments, executable=executable, **variables)

    # The dependencies are borrowed, so that no network is needed.
    library = run("-c", "import sysconfig; print(sysconfig.get_path('purelib'))").stdout.strip()
    write(Path(library), {"borrowed.pth": sysconfig.get_path("purelib")})
    readme = (bundle / "README.md").read_text("utf-8")
    commands = re.search(r"```sh\n(.*?)```", readme, re.S)[1].splitlines()
    install, check = (shlex.split(line)[1:] for line in commands)
    offline = {f"PIP_{name}": "1" for name in ("NO_INDEX", "NO_DEPS", "IGNORE_INSTALLED")}
    installed = run(*install, **offline, PIP_DISABLE_PIP_VERSION_CHECK="1")
    assert installed.returncode == 0, installed.stderr

    untouched = run(*check)
    assert (untouched.returncode, untouched.stderr) == (1, "")
    assert "Practice score: 0 / 3" in untouched.stdout
    write(bundle, {"solution.py": SOLUTION})
    # A Python without kinegrade hands over to the one in .venv.
    assert "Practice score: 3 / 3" in python(bundle, "-S", *check).stdout

    rebuild = (
        "import hashlib, grader.publish.wheel as w; print('.venv' in w.__file__, "
        "hashlib.sha256(w.own_wheel()[1]).hexdigest())"
    )
    digest = hashlib.sha256(own_wheel()[1]).hexdigest()
    assert run("-c", rebuild).stdout.split() == ["True", digest]
    for command in (["new", "hw"], ["validate", "planar-rr"], ["demo"], ["list", "assignments"]):
        said = run("kinegrade.py", *command)
        assert "has no shipped assignments" in said.stdout + said.stderr
        assert said.returncode == (0 if "list" in command else 2)
