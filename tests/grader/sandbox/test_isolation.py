"""Each promise of docs/security.md, against files, a listener and processes that we set up."""

import os
import socket
import subprocess
import sys
import time
from pathlib import Path

import pytest

import grader
from grader.errors import GraderFault, InputError
from grader.model.answers import Call
from grader.sandbox import Sandbox, limits
from tests.grader.sandbox.calling import call, value

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="isolation needs Linux")

ATTEMPT = """
    import ctypes, fcntl, os, resource, shutil, signal, socket, subprocess, sys
    def f(code):
        try:
            exec(code)
        except (OSError, ValueError, ImportError) as error:
            return type(error).__name__
        return "done"
"""


@pytest.fixture(autouse=True)
def _needs_full_isolation(sandbox):
    if sandbox.isolation.level != "full":
        pytest.skip("this kernel lacks Landlock or seccomp")


@pytest.fixture
def attempt(load):
    with load(ATTEMPT) as session:
        yield lambda code: value(session, "f", code)


@pytest.fixture
def bystander():
    process = subprocess.Popen([sys.executable, "-c", "input()"], stdin=subprocess.PIPE)
    yield process
    process.kill()
    process.communicate()


def test_files_outside_cannot_be_read_or_changed(attempt, tmp_path):
    secret = tmp_path / "seed"
    secret.write_text("secret")
    before = secret.stat()
    for code in [
        "open(P)",
        "os.listdir(os.path.dirname(P))",
        "open(P, 'a')",
        "open(P + '.new', 'w')",
        "os.open(P, os.O_RDONLY | os.O_TRUNC)",
        "os.truncate(P, 0)",
        "os.remove(P)",
        "os.rename(P, 'mine')",
        "os.link(P, 'mine')",
        "os.symlink(P, 'mine'); open('mine')",
        "os.chown(P, 1, 1)",
        "open('../progress')",
    ]:
        assert attempt(f"P = {str(secret)!r}; {code}") != "done", code
    attempt(f"os.chmod({str(secret)!r}, 0); os.utime({str(secret)!r}, (0, 0))")
    assert secret.stat()[:9:] == before[:9:]
    assert secret.read_text() == "secret"


def test_the_scratch_folder_works_and_is_emptied(load):
    with load(ATTEMPT) as session:
        code = "os.makedirs('a/b'); open('a/x', 'w').write('1'); shutil.copy('a/x', 'a/b/y')"
        assert value(session, "f", code) == "done"
        deep = "for _ in range(1200): os.mkdir('d'); os.chdir('d')"
        assert value(session, "f", deep) == "done"
    with load("import os\ndef f(): return os.listdir()") as session:
        assert value(session) == ["solution.py"]


def test_our_own_packages_are_out_of_reach(attempt):
    package = Path(grader.__file__).parent
    assert attempt(f"open({str(package / 'errors.py')!r})") == "PermissionError"
    assert attempt(f"open({str(package.parent / 'reference/__init__.py')!r})") == "PermissionError"
    assert attempt(f"sys.path.append({str(package.parent)!r}); import reference") != "done"
    assert attempt("import grader.errors") == "ForbiddenImport"


def test_hide_covers_a_place_among_the_libraries(load):
    folder = Path(pytest.__file__).parent
    code = f"open({pytest.__file__!r})"
    with load(ATTEMPT) as session:
        assert value(session, "f", code) == "done"
    with Sandbox(hide=[folder]) as box, load(ATTEMPT, box) as session:
        assert value(session, "f", code) == "PermissionError"
        assert value(session, "f", "import numpy.fft, csv") == "done"


def test_the_environment_is_clean(load, monkeypatch):
    monkeypatch.setenv("KINEGRADE_SEED", "secret")
    with Sandbox() as box, load("import os\ndef f(): return dict(os.environ)", box) as session:
        environment = value(session)
    assert "secret" not in environment.values()
    assert environment["OPENBLAS_NUM_THREADS"] == "1"


def test_no_network(attempt):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        address = listener.getsockname()
        assert attempt(f"socket.socket().connect({address})") == "PermissionError"
        udp = f"socket.socket(type=socket.SOCK_DGRAM).sendto(b'x', {address})"
        assert attempt(udp) == "PermissionError"
        assert attempt("socket.socket(socket.AF_UNIX)") == "PermissionError"
        listener.setblocking(False)
        with pytest.raises(BlockingIOError):
            listener.accept()


def test_other_processes_cannot_be_signalled_or_inspected(attempt, bystander):
    pid = bystander.pid
    for code in [
        f"os.kill({pid}, signal.SIGKILL)",
        f"os.kill({os.getpid()}, 0)",
        f"os.pidfd_open({pid})",
        f"fcntl.fcntl(0, fcntl.F_SETOWN, {pid})",
        f"resource.prlimit({pid}, resource.RLIMIT_NOFILE, (0, 0))",
        f"os.setpriority(os.PRIO_PROCESS, {pid}, 19)",
        *(f"open('/proc/{pid}/{name}', 'rb')" for name in ("mem", "environ", "cmdline")),
        f"os.readlink('/proc/{pid}/cwd')",
    ]:
        assert attempt(code) == "PermissionError", code
    assert attempt(f"assert ctypes.CDLL(None).ptrace(16, {pid}, 0, 0) == -1") == "done"
    assert bystander.poll() is None


def test_no_processes_but_threads(attempt):
    assert attempt("os.fork() or os._exit(0)") == "PermissionError"
    assert attempt("subprocess.run([sys.executable, '-V'])") == "PermissionError"
    assert attempt("os.execv(sys.executable, ['python', '-V'])") == "PermissionError"
    assert attempt("assert ctypes.CDLL(None).prctl(1, 0, 0, 0, 0) == -1") == "done"
    assert attempt("import threading; t = threading.Thread(); t.start(); t.join()") == "done"


def test_limits_hold_and_cannot_be_raised(attempt):
    assert attempt("resource.setrlimit(resource.RLIMIT_AS, (-1, -1))") == "ValueError"
    assert attempt(f"open('big', 'w').truncate({limits.FILE_BYTES + 1})") == "OSError"
    assert attempt(f"import mmap; mmap.mmap(-1, {limits.ADDRESS_SPACE_BYTES})") == "OSError"
    assert attempt("os.memfd_create('x')") == "PermissionError"


@pytest.mark.parametrize(
    ("body", "kind", "text"),
    [
        ("open(str(n), 'w').truncate(10**8)", "output", "more files than its folder may hold"),
        ("threading.Thread(target=time.sleep, args=[9]).start()", "crash", "more than 32 threads"),
    ],
)
def test_too_many_files_or_threads(load, body, kind, text):
    source = f"import threading, time\ndef f():\n for n in range(40): {body}\n time.sleep(9)"
    with load(source) as session:
        failure = call(session).failure
    assert failure.kind == kind
    assert text in str(failure.message)


def test_nothing_passes_from_one_student_to_the_next(load):
    with load("import numpy, sys\nnumpy.pi = 3\nsys.left = 1\ndef f(): return numpy.pi") as first:
        assert value(first) == 3
    with load("import numpy, sys\ndef f(): return numpy.pi, hasattr(sys, 'left')") as second:
        assert value(second).tolist() == [3.141592653589793, 0]


def test_hidden_inputs_never_come_back_as_text(load):
    source = """
        seen = []
        def f(x):
            seen.append(x); print(x); raise ValueError(x)
        def g():
            print(seen); return 0
    """
    with load(source) as session:
        hidden = session.run(Call("f", [(0.123,)], "hidden"), 5)
        assert str(hidden.failure.message) == "f raised an exception."
        assert not hidden.printed
        assert call(session, "g").printed == ["[]\n"]


def test_require_isolation():
    with Sandbox(require_isolation=True) as box:
        assert box.isolation.means == ["landlock", "seccomp", "rlimits"]
    with pytest.raises(InputError, match="only portable isolation"):
        Sandbox(require_isolation=True, portable=True)


def test_a_breakdown_is_the_graders_fault_and_the_next_student_is_served(load):
    source = "import os\ndef f(): return os.getppid()"
    with Sandbox() as box:
        with pytest.raises(GraderFault), load(source, box) as session:
            warm_parent = int(value(session))
            os.kill(warm_parent, 9)
            wait_until(lambda: not is_running(warm_parent))
            call(session)
        with load(source, box) as session:
            assert value(session) != warm_parent


GRADER = """
import os, sys
from grader.model.answers import Call, Workspace
from grader.intake import read_submission
from grader.sandbox import Sandbox
workspace = Workspace(functions=("f", "g"))
source = b"import os\\ndef f(): return os.getpid(), os.getppid()\\ndef g(): sum(range(10**15))"
box = Sandbox(portable=sys.argv[1] == "portable")
with box.open(read_submission({"a.py": source}, workspace), workspace) as session:
    print(*map(int, session.run(Call("f", [()], "practice"), 5).values[0]), flush=True)
    session.run(Call("g", [()], "practice"), 60)
"""


def is_running(pid):
    try:
        return Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()[0] != "Z"
    except OSError:
        return False


def wait_until(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


@pytest.mark.parametrize("back_end", ["linux", "portable"])
def test_a_killed_grader_leaves_nothing_behind(tmp_path, back_end):
    command = [sys.executable, "-c", GRADER, back_end]
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen(command, stdout=subprocess.PIPE, env=environment) as process:
        pids = [int(pid) for pid in process.stdout.readline().split()]
        assert len(pids) == 2
        assert list(tmp_path.iterdir())
        time.sleep(0.1)
        process.kill()
    wait_until(lambda: not any(map(is_running, pids)) and not list(tmp_path.iterdir()))


def test_abandoned_folders_are_swept_and_live_ones_are_not(tmp_path, monkeypatch):
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path))
    with Sandbox():
        (live,) = tmp_path.iterdir()
        abandoned = tmp_path / "kinegrade-sandbox-old"
        abandoned.mkdir()
        (abandoned / "progress").touch()
        for folder in (live, abandoned):
            os.utime(folder, (0, 0))
        Sandbox().close()
        assert list(tmp_path.iterdir()) == [live]
