"""Fetches students' git repositories as zips. Nothing is checked out, so nothing in them runs."""

import os
import re
import subprocess
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import NamedTuple

from grader.errors import GraderFault, InputError
from grader.files.text import decode_text

TOKEN = "KINEGRADE_GIT_TOKEN"

_LINE = re.compile(r"(\w[\w.@-]*)[\s,;]+((?:https|file)://[^\s,;]+)(?:[\s,;]+(\w[\w./-]*))?[\s,;]*")
_HELPER = f'!f() {{ echo username=oauth2; echo "password=${TOKEN}"; }}; f'
_SECONDS, _ATTEMPTS, _AT_ONCE = 120, 2, 8


class Repository(NamedTuple):
    student: str
    url: str
    revision: str


def read_repositories(path: Path) -> list[Repository]:
    found: dict[str, Repository] = {}
    text = decode_text(path.read_bytes()) if path.is_file() else ""
    for number, line in enumerate(map(str.strip, text.splitlines()), 1):
        if not line or line.startswith("#"):
            continue
        if not (match := _LINE.fullmatch(line)):
            raise InputError(
                f"{path}:{number}: expected a student's id, an https:// address, and "
                "optionally a branch, tag or full commit id."
            )
        if match[1].casefold() in found:
            raise InputError(f'{path}:{number}: "{match[1]}" is listed twice.')
        found[match[1].casefold()] = Repository(match[1], match[2], match[3] or "HEAD")
    return list(found.values())


def fetch_all(repositories: list[Repository], folder: Path, server: str) -> None:
    """Adds each student to the class in `folder`."""
    with ThreadPoolExecutor(_AT_ONCE) as pool:
        failures = list(filter(None, pool.map(lambda r: _fetch(r, folder, server), repositories)))
    if failures:  # or they would count as missing, which a policy can turn into a zero
        raise GraderFault(
            f"nobody was graded, as these repositories could not be fetched. Check {TOKEN}, or "
            "correct or remove their lines.\n" + "\n".join(failures)
        )


def login_options(server: str) -> list[str]:
    """Options by which git gives the token to `server`, with no command line holding it."""
    return ["-c", f"credential.{server}.helper={_HELPER}"] if server and os.getenv(TOKEN) else []


def _fetch(repository: Repository, folder: Path, server: str) -> str:
    """What went wrong, or ""."""
    student, url, revision = repository
    login = login_options(server)
    for _ in range(_ATTEMPTS):
        with tempfile.TemporaryDirectory() as scratch:
            try:
                _git(scratch, "init", "--bare", "--quiet")
                if not _git(scratch, *login, "ls-remote", url):  # nothing was ever pushed
                    (folder / student).mkdir(exist_ok=True)
                    return ""
                _git(scratch, *login, "fetch", "--quiet", "--depth=1", url, revision)
                _git(scratch, "archive", "-o", str(folder / f"{student}.zip"), "FETCH_HEAD")
                return ""
            except subprocess.CalledProcessError as error:
                cause = error.stderr.decode(errors="replace").strip().partition("\n")[0]
            except subprocess.TimeoutExpired:
                cause = f"it took more than {_SECONDS} seconds"
            except OSError as error:
                cause = f"git cannot be run: {error.strerror}"
    return f"{student}: {cause}"


def _git(folder: str, *arguments: str) -> bytes:
    environment = {**os.environ, "GIT_TERMINAL_PROMPT": "0"}
    command = ["git", "-C", folder, *arguments]
    return subprocess.run(
        command, env=environment, capture_output=True, timeout=_SECONDS, check=True
    ).stdout
