"""Starts a fresh Python that knows nothing of the grader's memory, environment or folder."""

import json
import os
import subprocess
import sys
from typing import Any

from grader.errors import GraderFault
from grader.sandbox.scratch import Scratch

# Windows ignores start_new_session, and sends Ctrl-C to all that share a console and a group.
DEAF_TO_CTRL_C: int = getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0)

_PACKAGE = os.path.dirname(os.path.dirname(os.path.abspath(__file__)))
_BOOTSTRAP = """\
import gc, sys
gc.disable()
del sys.path[0]
import importlib, json
settings = json.loads(sys.argv[1])
sys.path[:] = [settings["home"], *settings["path"]]
import grader
sys.path[:] = settings["path"]
importlib.import_module(settings["module"]).main(settings)
"""
_INHERITED = ("LD_LIBRARY_PATH", "DYLD_LIBRARY_PATH", "PYTHONHOME", "SYSTEMROOT", "WINDIR")
_THREAD_COUNTS = (
    *("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"),
    "NUMEXPR_NUM_THREADS",
)


def start_interpreter(
    module: str, scratch: Scratch, settings: dict[str, Any], **streams: Any
) -> "subprocess.Popen[bytes]":
    """Runs `module.main(settings)` in a session of its own, which outlives a killed group."""
    settings = settings | {
        "module": module,
        "home": os.path.dirname(_PACKAGE),
        "path": _library_path(),
        "grader": os.getpid(),
        "root": scratch.root,
        "work": scratch.work,
        "progress": scratch.progress_path,
    }
    try:
        return subprocess.Popen(
            [sys.executable, "-c", _BOOTSTRAP, json.dumps(settings)],
            env=clean_environment(scratch.work),
            cwd=os.path.dirname(scratch.root) if sys.platform == "win32" else "/",
            start_new_session=True,
            creationflags=DEAF_TO_CTRL_C,
            bufsize=0,
            **streams,
        )
    except OSError as error:
        raise GraderFault(f"the sandbox cannot start Python: {error.strerror}.") from error


def own_folders() -> list[str]:
    """The grader's packages, and the checkout that holds them, if there is one."""
    home = os.path.dirname(_PACKAGE)
    checkout = os.path.exists(os.path.join(home, "pyproject.toml")) and not _is_library(home)
    return [_PACKAGE, os.path.join(home, "reference"), *([home] if checkout else [])]


def installed_libraries() -> list[str]:
    """What a student's code can import, as the names of pip's records, which have the versions."""
    folders = filter(os.path.isdir, _library_path())
    names = {name for folder in folders for name in os.listdir(folder)}
    return sorted(name for name in names if name.endswith((".dist-info", ".egg-info")))


def _is_library(folder: str) -> bool:
    return folder.endswith(("site-packages", "dist-packages"))


def _library_path() -> list[str]:
    """sys.path without the working folder, PYTHONPATH and editable checkouts."""
    standard = os.path.dirname(os.__file__)
    return [
        path
        for path in map(os.path.abspath, filter(None, sys.path))
        if _is_library(path)
        or path == standard
        or os.path.basename(path) in ("lib-dynload", "DLLs")
        or os.path.isfile(os.path.join(path, "numpy", "version.py"))  # pip install --target
    ]


def clean_environment(home: str) -> dict[str, str]:
    # Windows looks for libraries along PATH.
    inherited = (*_INHERITED, "PATH") if sys.platform == "win32" else _INHERITED
    return {
        **{name: os.environ[name] for name in inherited if name in os.environ},
        **dict.fromkeys(("HOME", "USERPROFILE", "TMPDIR", "TEMP", "TMP"), home),
        **dict.fromkeys(_THREAD_COUNTS, "1"),
        "MPLBACKEND": "Agg",
        "PYTHONHASHSEED": "0",
        "PYTHONUTF8": "1",
    }
