"""Grades beside secrets, in a container whose kernel may have no Landlock, as under gVisor.

There, root closes the platform's folder to other users, and grades in a fork that has become one
of them. Student code then cannot read the secrets, nor write the results or any installed file.
"""

import os
import shutil
import sys
import tempfile
import traceback
from pathlib import Path
from typing import NoReturn

import msgspec

from grader.errors import GraderFault
from grader.export.libraries import check_installed
from grader.grading import Grader
from grader.model.key import Key
from grader.model.result import Result

_NOBODY = 65534
_OTHER_USER = "other-user"
_ENOUGH = ({"landlock", "seccomp"}, {_OTHER_USER, "seccomp"})


def grade_confined(key: Key, submission: Path, private: Path, *, allow_partial: bool) -> Result:
    """`private` holds the secrets and the results. Raises where they cannot be protected."""
    if not submission.is_dir():
        raise GraderFault(f"the platform did not provide {submission}.")
    if _has_landlock() or sys.platform != "linux" or os.geteuid() != 0:
        return _grade(key, submission, private, allow_partial, [])
    status = private.stat()
    user = _NOBODY - 1 if status.st_uid == _NOBODY else _NOBODY  # never the secrets' owner
    private.chmod(0o700)
    try:
        with tempfile.TemporaryDirectory() as folder:
            copy = shutil.copytree(submission, Path(folder, submission.name), symlinks=True)
            for path in (Path(folder), copy, *copy.rglob("*")):
                os.chown(path, user, user, follow_symlinks=False)
            return _grade_as(user, key, copy, private, allow_partial)
    finally:
        private.chmod(status.st_mode)


def _has_landlock() -> bool:
    if sys.platform != "linux":
        return False
    from grader.sandbox.linux.landlock import abi_version

    return abi_version() > 0


def _grade(
    key: Key, submission: Path, private: Path, allow_partial: bool, own_means: list[str]
) -> Result:
    check_installed(key.workspace)
    with Grader(key, hide=[private]) as grader:
        means = [*grader.isolation.means, *own_means]
        print(f"Isolation: {', '.join(means) or 'a separate process'}.", flush=True)
        if not allow_partial and not any(enough.issubset(means) for enough in _ENOUGH):
            raise GraderFault(
                "student code could read the spec and the seed here, or write its own result. "
                "It takes seccomp, and either Landlock or root. To grade all the same, export "
                "again with --allow-partial-isolation."
            )
        return grader.grade(submission, "student")


def _grade_as(user: int, key: Key, submission: Path, private: Path, allow_partial: bool) -> Result:
    reading, writing = os.pipe()
    sys.stdout.flush()
    if not (child := os.fork()):
        os.close(reading)
        _serve(writing, user, key, submission, private, allow_partial)
    os.close(writing)
    with open(reading, "rb") as pipe:
        reply = pipe.read()
    if code := os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]):
        raise GraderFault(reply.decode(errors="replace") or f"grading ended with status {code}.")
    return msgspec.json.decode(reply, type=Result)


def _serve(
    pipe: int, user: int, key: Key, submission: Path, private: Path, allow_partial: bool
) -> NoReturn:
    code = 3
    try:
        with open(pipe, "wb") as reply:
            try:
                _become(user)
                # A folder that is shared with a Mac or Windows host may ignore its mode.
                means = [] if os.access(private, os.X_OK) else [_OTHER_USER]
                reply.write(_grade(key, submission, private, allow_partial, means).to_json())
            except Exception as error:
                cause = str(error) if isinstance(error, GraderFault) else traceback.format_exc()
                reply.write(f"as user {user}: {cause}".encode(errors="replace"))
                raise
        code = 0
    finally:
        os._exit(code)


def _become(user: int) -> None:
    from grader.sandbox.linux.kernel import prctl

    os.chdir("/")
    os.setgroups([])
    os.setgid(user)
    os.setuid(user)
    set_dumpable = 4
    prctl(set_dumpable, 0)  # keeps this memory from the student's process, which has the same user
