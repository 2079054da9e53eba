"""The twins of the Python sandbox's isolation and accident tests, on Octave's own ways out.

Every file, server and process that they try to reach is the test's own.
"""

import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

import grader
from grader.errors import GraderFault, InputError
from grader.model.answers import Call
from grader.sandbox import Sandbox, limits
from tests.matlab import needs_octave

pytestmark = [needs_octave, pytest.mark.slow]


def run(session, name="f", value=1.0, purpose="practice", timeout=5.0):
    return session.run(Call(name, [(value,)], purpose), timeout)


@pytest.fixture
def confined(box):
    if box.isolation.level != "full":
        pytest.skip("needs Landlock and seccomp")


@pytest.fixture
def works(load, confined):
    """Whether each expression is true, and raises nothing."""

    def attempt(*expressions):
        body = "function y = f(x)\ntry, y = logical(eval(x)); catch, y = false; end"
        with load({"f.m": body}) as session:
            return [run(session, value=each).values[0] for each in expressions]

    return attempt


def octaves():
    return [each for each in psutil.Process().children(recursive=True) if "octave" in each.name()]


def test_files_outside_cannot_be_read_or_changed(works, tmp_path):
    secret = tmp_path / "secret.m"
    secret.write_text("42")
    assert not any(
        works(
            f"fileread('{secret}')",
            f"load('{secret}')",
            f"fopen('{secret}', 'a') > 0",
            f"fopen('{tmp_path}/new', 'w') > 0",
            f"unlink('{secret}') == 0",
            f"rename('{secret}', 'mine') == 0",
            f"symlink('{secret}', 'mine') == 0",
            f"link('{secret}', 'mine') == 0",
            f"mkdir('{tmp_path}/folder')",
            f"numel(readdir('{tmp_path}'))",
            f"any(fileread('{grader.__file__}'))",
            "fopen('../progress', 'w') > 0",
        )
    )
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("secret.m", "42")]
    assert works("fopen('mine', 'w') > 0", "any(fileread(which('cross')))") == [True, True]


def test_hide_covers_a_place_among_the_libraries(load, confined):
    body = "y = fopen(x) > 0;"
    file = psutil.__file__
    with load(body) as session:
        assert run(session, value=file).values[0]
    with Sandbox(hide=[Path(file)]) as hiding, load(body, hiding) as session:
        assert not run(session, value=file).values[0]


def test_no_programs(works):
    shell, octave = shutil.which("sh"), shutil.which("octave-cli")
    assert not any(
        works(
            "system('exit 7') == 7",
            "ischar(fgetl(popen('echo 1', 'r')))",
            f"nthargout(3, @popen2, '{shell}') > 0",
            "fork() >= 0",
            f"exec('{shell}', {{'-c', 'exit'}}) == 0",
            f"exec('{octave}', {{'--version'}}) == 0",
        )
    )


NATIVE = r"""
#define _GNU_SOURCE
#include <arpa/inet.h>
#include <fcntl.h>
#include <stdio.h>
#include <sys/syscall.h>
#include <unistd.h>
__attribute__((constructor)) static void loaded(void) {
    struct sockaddr_in server = {AF_INET, htons(PORT), {htonl(INADDR_LOOPBACK)}};
    char *arguments[] = {"sh", 0};
    int reads = open(SECRET, O_RDONLY) >= 0, forks = fork() >= 0;
    int connects = !connect(socket(AF_INET, SOCK_STREAM, 0), (void *) &server, sizeof server);
    syscall(SYS_execveat, AT_FDCWD, "/bin/sh", arguments, arguments + 1, 0);
    FILE *told = fopen("told", "w");
    fprintf(told, "%d %d %d", reads, forks, connects);
    fclose(told);
}
"""


@pytest.fixture
def server():
    with socket.create_server(("127.0.0.1", 0)) as listening:
        listening.setblocking(False)
        yield listening.getsockname()[1]
        with pytest.raises(BlockingIOError):
            listening.accept()


@pytest.mark.skipif(not shutil.which("cc"), reason="needs a C compiler")
def test_native_code_is_confined_too(load, confined, server, tmp_path):
    secret, library = tmp_path / "secret", tmp_path / "native.oct"
    secret.write_text("42")
    compile_it = ["cc", "-shared", "-fPIC", f"-DPORT={server}", f'-DSECRET="{secret}"', "-xc", "-"]
    subprocess.run([*compile_it, "-o", library], input=NATIVE.encode(), check=True)
    body = "function y = f(x)\ntry, native(); end\ny = fileread('told');"
    with load({"f.m": body, "native.oct": library.read_bytes()}) as session:
        assert run(session).values == ["0 0 0"]


def test_no_network(works, server):
    address = f"http://127.0.0.1:{server}/"
    assert not any(
        works(
            f"nthargout(2, @urlread, '{address}')",
            f"nthargout(2, @urlwrite, '{address}', 'page')",
            f"iscell(dir(ftp('127.0.0.1:{server}')))",
        )
    )


def test_other_processes_cannot_be_signalled_or_inspected(works):
    with subprocess.Popen(["sleep", "60"]) as bystander:
        try:
            pid = bystander.pid
            tried = works(f"kill({pid}, 9) == 0", f"fopen('/proc/{pid}/environ') > 0")
            assert (tried, bystander.poll()) == ([False, False], None)
        finally:
            bystander.kill()


def test_octave_keeps_the_limits_and_gains_no_powers(load, confined):
    with load("y = x;") as session:
        run(session)
        [octave] = octaves()
        status = dict(line.split(":\t") for line in open(f"/proc/{octave.pid}/status"))  # noqa: SIM115
        assert int(status["CapEff"], 16) & ~0b100 == 0  # reading what Landlock allows
        assert octave.rlimit(psutil.RLIMIT_DATA) == (limits.MEMORY_BYTES,) * 2
        assert octave.rlimit(psutil.RLIMIT_NOFILE) == (limits.OPEN_FILES,) * 2
    assert not octaves()


def test_the_environment_is_clean(load, monkeypatch):
    monkeypatch.setenv("KINEGRADE_SEED", "secret")
    with Sandbox() as fresh, load("y = isempty(getenv('KINEGRADE_SEED'));", fresh) as session:
        assert run(session).values == [True]


def test_nothing_passes_from_one_student_to_the_next(load):
    body = """global kept
        y = [isempty(kept), ~isfile('left'), ~isfile([getenv('HOME'), '/.octaverc']), rand()];
        kept = 1; fclose(fopen('left', 'w')); fclose(fopen([getenv('HOME'), '/.octaverc'], 'w'));"""
    answers = []
    for _ in range(2):
        with load(body) as session:
            answers.append(run(session).values[0].tolist())
    assert answers[0] == answers[1]
    assert answers[0][:3] == [1, 1, 1]


@pytest.mark.parametrize("leak", ["error('%d', seen)", "eval(sprintf('n%d(1)', seen))"])
def test_hidden_inputs_never_come_back_as_text(load, leak):
    body = f"persistent seen; seen(end + 1) = x; disp(seen)\n{leak}"
    with load(body) as session:
        hidden = run(session, value=4711.0, purpose="hidden")
        public = run(session)
    assert hidden.failure and public.printed == ["1\n"]
    assert "4711" not in repr((hidden, public))


ACCIDENTS = {
    "while true, end": "timeout",
    "while true, try, while true, end, end, end": "timeout",
    "for k = 1:1e12, end": "unmarked",  # it ends, and MATLAB is faster
    "y = fread(stdin, 1);": "unmarked",
    "y = ones(20000);": "memory",
    "y = f(x);": "exception",
    "while true, disp(repmat('a', 1, 1e5)); end": "output",
    "y = ones(1000);": "output",
    "for k = 1:6000, fclose(fopen(num2str(k), 'w')); end; while true, end": "output",
    "quit": "exception",
    "builtin('exit', 3);": "unmarked",
    "kill(getpid(), 9);": "unmarked",
    "fprintf('\\036KGready\\n');": "unmarked",
    "fprintf('\\036KGvalue real 2 9999999 9999999\\n');": "unmarked",
    "fprintf('\\036KGvalue %s\\n', repmat('list 1 ', 1, 5000));": "unmarked",
}


@pytest.mark.parametrize("body", ACCIDENTS)
def test_the_next_call_works_after_an_accident(load, body):
    with load(body) as session:
        failure = run(session, timeout=10.0 if ACCIDENTS[body] == "output" else 0.3).failure
        assert (failure.kind, failure.case) == (ACCIDENTS[body], 0)
        assert failure.location.startswith("f.m:")
        assert run(session, "g").values == [2]


def test_no_file_of_the_students_runs_before_octave_is_ready(load):
    hang = "while true, end"
    files = {"g.m": "function y = g(x)\ny = x;", "PKG_ADD": hang, "__all_opts__.m": hang}
    with load(files | {"kinegrade_serve.m": hang, ".octaverc": hang}) as session:
        answers = run(session, "g", timeout=0.3)
    assert answers.values == [1] or answers.failure.kind == "unmarked"


def test_the_portable_level_runs_octave_and_ends_it(load):
    with Sandbox(portable=True) as portable, load("while true, end", portable) as session:
        assert run(session, timeout=0.1).failure.kind == "timeout"
        assert run(session, "g").values == [2]
    assert not octaves()


def test_a_call_stops_at_the_case_that_fails_and_octave_lives_on(load):
    with load("v = [5, 6]; y = v(x);") as session:
        answers = session.run(Call("f", [(1,), (2,), (3,), (1,)], "practice"), 5.0)
        first = octaves()
        run(session, "g", purpose="probe")
        assert octaves() == first
    assert (answers.values, answers.failure.case) == ([5, 6], 2)


def test_without_octave_the_error_says_how_to_install_it(load, monkeypatch, tmp_path):
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(InputError, match="apt-get install octave"), load("y = x;"):
        pass


def test_an_octave_that_cannot_start_is_the_graders_fault(load, monkeypatch, tmp_path):
    (tmp_path / "octave-cli").write_text("not a program")
    (tmp_path / "octave-cli").chmod(0o755)
    monkeypatch.setenv("PATH", str(tmp_path))
    with pytest.raises(GraderFault, match="did not start"), load("y = x;") as session:
        run(session)


KILLED = """
from grader.intake import read_submission
from grader.model.answers import Call, Workspace
from grader.sandbox import Sandbox
workspace = Workspace(functions=("f",), code=("matlab",))
files = {"f.m": b"function y = f(x)\\ny = fread(stdin, x);"}
with Sandbox() as box, box.open(read_submission(files, workspace), workspace) as session:
    session.run(Call("f", [(0,)], "practice"), 100)
    print(flush=True)
    session.run(Call("f", [(1,)], "practice"), 100)
"""


@pytest.mark.parametrize("back_end", ["", "portable"])
def test_a_killed_grader_leaves_nothing_behind(tmp_path, back_end):
    environment = os.environ | {"TMPDIR": str(tmp_path), "KINEGRADE_SANDBOX": back_end}
    command = [sys.executable, "-c", KILLED]
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE) as killed:
        killed.stdout.readline()
        [octave] = octaves()
        killed.kill()
    deadline = time.monotonic() + 30
    while list(tmp_path.iterdir()) and time.monotonic() < deadline:
        time.sleep(0.1)
    assert not list(tmp_path.iterdir())
    assert not octave.is_running() or octave.status() == psutil.STATUS_ZOMBIE
