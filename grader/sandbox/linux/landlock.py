"""Landlock: which files a process may open. It also shields other processes from inspection."""

import os
import stat
import struct
from collections.abc import Iterable

from grader.sandbox.linux.kernel import syscall

_CREATE_RULESET, _ADD_RULE, _RESTRICT_SELF = 444, 445, 446
_ASK_VERSION, _PATH_BENEATH = 1, 1

_WRITE_FILE, _READ_FILE, _READ_DIR, _REMOVE_DIR, _REMOVE_FILE = (1 << bit for bit in range(1, 6))
_EXECUTE = 1
_MAKE_DIR, _MAKE_FILE, _REFER, _TRUNCATE = 1 << 7, 1 << 8, 1 << 13, 1 << 14
_RIGHTS_KNOWN = {1: 13, 2: 14, 3: 15, 4: 15}  # by ABI version; 16 from then on
_FILE_RIGHTS = _WRITE_FILE | _READ_FILE | _TRUNCATE
_OWNER_RIGHTS = (
    _FILE_RIGHTS | _READ_DIR | _REMOVE_DIR | _REMOVE_FILE | _MAKE_DIR | _MAKE_FILE | _REFER
)
_SCOPED_SINCE, _SCOPE_SOCKETS_AND_SIGNALS = 6, 0b11


def abi_version() -> int:
    """0 where the kernel, or a container around us, offers no Landlock."""
    try:
        return syscall(_CREATE_RULESET, 0, 0, _ASK_VERSION)
    except OSError:
        return 0


def make_ruleset(
    read: Iterable[str], list_only: Iterable[str], write: Iterable[str], run: Iterable[str] = ()
) -> int:
    """A descriptor for `restrict_self`. Whatever is not named here is denied."""
    version = abi_version()
    handled = (1 << _RIGHTS_KNOWN.get(version, 16)) - 1
    scoped = _SCOPE_SOCKETS_AND_SIGNALS if version >= _SCOPED_SINCE else 0
    attributes = struct.pack("3Q", handled, 0, scoped)
    ruleset = syscall(_CREATE_RULESET, attributes, len(attributes), 0)
    grants = ((read, _READ_FILE | _READ_DIR), (list_only, _READ_DIR), (write, _OWNER_RIGHTS))
    for paths, rights in (*grants, (run, _READ_FILE | _EXECUTE)):
        for path in paths:
            _allow(ruleset, path, rights & handled)
    return ruleset


def _allow(ruleset: int, path: str, rights: int) -> None:
    try:
        descriptor = os.open(path, os.O_PATH)
    except OSError:
        return  # not on this system
    try:
        if not stat.S_ISDIR(os.fstat(descriptor).st_mode):
            rights &= _FILE_RIGHTS | _EXECUTE
        if rights:
            syscall(_ADD_RULE, ruleset, _PATH_BENEATH, struct.pack("=Qi", rights, descriptor), 0)
    finally:
        os.close(descriptor)


def restrict_self(ruleset: int) -> None:
    syscall(_RESTRICT_SELF, ruleset, 0)
