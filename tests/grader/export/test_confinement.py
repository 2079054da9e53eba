"""Student code against the mock platform's own files, with and without Landlock."""

import os
import site
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from grader.files.resources import PACKAGE
from tests.grader.export import formats
from tests.grader.export.mocks import SEED, SUBMISSIONS, Gradescope, PrairieLearn

pytestmark = pytest.mark.usefixtures("full_isolation")

# Runs its arguments under a seccomp filter that answers ENOSYS to Landlock, as gVisor does.
WITHOUT_LANDLOCK = """
import os, struct, sys
from grader.sandbox.linux import kernel, seccomp
rules = [(0x20, 0, 0, 0), (0x15, 0, 1, 444), (6, 0, 0, 0x50000 | 38), (6, 0, 0, 0x7FFF0000)]
kernel.prctl(38, 1)
seccomp.install(b"".join(struct.pack("HBBI", *rule) for rule in rules))
os.execvp(sys.argv[1], sys.argv[1:])
"""
NO_LANDLOCK = (sys.executable, "-c", WITHOUT_LANDLOCK)


def prying(platform):
    """A submission that prints how far it gets with each of the platform's files."""
    attempts = [
        (str(platform.secrets / "seed"), "r"),
        (str(platform.secrets / "assignment.json"), "r"),
        (str(platform.secrets / "autograder.py"), "a"),
        (str(platform.result), "w"),
    ]
    return {
        "solution.py": f"""
def tip(q):
    outcomes = []
    for path, mode in {attempts!r}:
        try:
            open(path, mode).close()
            outcomes.append("opened")
        except PermissionError:
            outcomes.append("denied")
    print(*outcomes)
    return [0, 0]
"""
    }


@pytest.fixture
def open_folder():
    """Open to every user, as /autograder is and pytest's own folders are not."""
    with tempfile.TemporaryDirectory() as folder:
        os.chmod(folder, 0o755)
        yield Path(folder)


@pytest.fixture
def shared_python(open_folder):
    """A Python with our packages that a user without privileges can run."""
    if os.geteuid() != 0:
        pytest.skip("only root can become another user")
    name = f"python{sys.version_info.major}.{sys.version_info.minor}"
    for base in filter(os.path.exists, (sys.executable, f"/usr/bin/{name}")):
        venv = Path(tempfile.mkdtemp(dir=open_folder))
        venv.chmod(0o755)
        subprocess.run([base, "-m", "venv", "--without-pip", venv], check=True)
        paths = "\n".join([*site.getsitepackages(), str(PACKAGE.parent)])
        (venv / "lib" / name / "site-packages" / "ours.pth").write_text(paths)
        trial = [venv / "bin/python", "-I", "-c", "import click, grader.errors"]
        try:
            subprocess.run(trial, user=65534, cwd="/", check=True, capture_output=True)
            return venv / "bin/python"
        except (OSError, subprocess.CalledProcessError):
            continue
    pytest.skip("no Python here is open to other users")


def test_landlock_keeps_secrets_and_results_from_student_code(exported, tmp_path):
    platform = Gradescope(exported("gradescope"), tmp_path)
    done = platform.run(prying(platform))
    found = formats.gradescope(platform.result.read_bytes())
    assert "denied denied denied denied" in found.tests[0].output
    assert found.score == 0
    assert SEED not in done.stdout + platform.result.read_text()


def test_without_landlock_another_user_does(exported, open_folder, shared_python):
    platform = Gradescope(exported("gradescope"), open_folder / "autograder")
    mode = platform.root.stat().st_mode
    done = platform.run(prying(platform), NO_LANDLOCK, KINEGRADE_PYTHON=shared_python)
    assert "Isolation: seccomp, rlimits, other-user." in done.stdout
    found = formats.gradescope(platform.result.read_bytes())
    assert "denied denied denied denied" in found.tests[0].output
    assert platform.root.stat().st_mode == mode


@pytest.mark.parametrize(("kind", "score"), [("wrong", 0.6), ("fault", None)])
def test_without_landlock_outcomes_are_the_same(exported, open_folder, shared_python, kind, score):
    platform = PrairieLearn(exported("prairielearn"), open_folder / "grade")
    platform.submission.chmod(0o700)
    done = platform.run(SUBMISSIONS[kind], NO_LANDLOCK, KINEGRADE_PYTHON=shared_python)
    assert formats.prairielearn(platform.result.read_bytes()).score == score, done.stdout
    assert ("a bug of the instructor's" in done.stdout) == (kind == "fault")


def test_with_no_protection_it_grades_only_when_told_to(exported, tmp_path):
    strict = Gradescope(exported("gradescope"), tmp_path / "strict")
    done = strict.run(prying(strict), KINEGRADE_SANDBOX="portable")
    assert (done.returncode, strict.result.exists()) == (3, False)
    assert "--allow-partial-isolation" in done.stdout

    lenient = Gradescope(exported("gradescope", "--allow-partial-isolation"), tmp_path / "lenient")
    lenient.run(prying(lenient), KINEGRADE_SANDBOX="portable")
    found = formats.gradescope(lenient.result.read_bytes())
    assert "opened opened opened opened" in found.tests[0].output
