"""Set-up for real, from the package registry. Runs under KINEGRADE_TEST_INSTALL=1."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.grader.export import formats
from tests.grader.export.mocks import SUBMISSIONS, Classroom50, Gradescope

pytestmark = [
    pytest.mark.skipif(
        os.environ.get("KINEGRADE_TEST_INSTALL") != "1", reason="needs KINEGRADE_TEST_INSTALL=1"
    ),
    pytest.mark.usefixtures("full_isolation"),
]


@pytest.fixture
def python310():
    """One with ensurepip, so that setup.sh has no call for apt-get."""
    pyenv = Path(os.environ.get("PYENV_ROOT") or Path.home() / ".pyenv")
    candidates = [shutil.which("python3.10"), *pyenv.glob("versions/3.10*/bin/python3.10")]
    for python in filter(None, candidates):
        trial = [python, "-c", "import ensurepip, sys; print(sys.executable)"]
        if found := subprocess.run(trial, capture_output=True, text=True).stdout.strip():
            return Path(found)
    pytest.skip("there is no Python 3.10")


def test_gradescope_from_set_up_to_score_on_python_3_10(exported, tmp_path, python310):
    tools, venv = tmp_path / "bin", tmp_path / "venv"
    tools.mkdir()
    (tools / "python3").write_text(f'#!/bin/sh\nexec "{python310}" "$@"\n')
    (tools / "apt-get").write_text("#!/bin/sh\nexit 99\n")
    for tool in tools.iterdir():
        tool.chmod(0o755)
    image = {"PATH": f"{tools}:/usr/bin:/bin", "KINEGRADE_PYTHON": "", "KINEGRADE_VENV": venv}
    done = Gradescope(exported("gradescope"), tmp_path / "build").set_up(**image)
    assert done.returncode == 0, done.stdout
    assert (venv / "lib/python3.10/site-packages/grader").is_dir()

    with_libraries = "import scipy.linalg, sympy\n" + SUBMISSIONS["right"]["solution.py"].replace(
        "return q[0] + q[1]", "return float(sympy.Float(q[0]) + q[1]) * scipy.linalg.det([[1]])"
    )
    submissions = SUBMISSIONS | {"right": {"solution.py": with_libraries}}
    scores = {}
    for kind, files in submissions.items():
        platform = Gradescope(exported("gradescope"), tmp_path / kind)
        platform.run(files, **image, PIP_NO_INDEX="1")
        if platform.result.exists():
            scores[kind] = formats.gradescope(platform.result.read_bytes()).score
    assert scores == {"right": 10, "wrong": 6, "corrupt": 0, "missing": 0}

    # An image that was built for an older wheel takes the new one without the network.
    (venv / "installed").write_text("an older wheel")
    shutil.rmtree(venv / "lib/python3.10/site-packages/grader/judge")
    platform = Classroom50(exported("classroom50"), tmp_path / "classroom")
    trap = {"pip.py": "raise SystemExit(9)"}
    done = platform.run(SUBMISSIONS["wrong"] | trap, **image, PIP_NO_INDEX="1")
    assert done.returncode == 0, done.stdout
    assert formats.classroom50(platform.result.read_bytes()).score == 600
