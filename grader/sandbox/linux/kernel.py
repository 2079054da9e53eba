"""The few system calls that Python's standard library lacks."""

import ctypes
import os
import struct

_libc = ctypes.CDLL(None, use_errno=True)
_syscall, _prctl, _capget, _capset = _libc.syscall, _libc.prctl, _libc.capget, _libc.capset

_PR_SET_PDEATHSIG, _PR_SET_NO_NEW_PRIVS = 1, 38
_SIGKILL = 9
_CAPABILITY_VERSION_3 = 0x20080522
_CAP_DAC_READ_SEARCH = 1 << 2


def _checked(result: int) -> int:
    if result < 0:
        number = ctypes.get_errno()
        raise OSError(number, os.strerror(number))
    return result


def _words(arguments: tuple[int | bytes, ...]) -> list[ctypes.c_long | bytes]:
    return [ctypes.c_long(item) if isinstance(item, int) else item for item in arguments]


def syscall(*arguments: int | bytes) -> int:
    return _checked(_syscall(*_words(arguments)))


def prctl(*arguments: int | bytes) -> int:
    return _checked(_prctl(*_words((*arguments, 0, 0, 0, 0)[:5])))


def die_with_parent() -> None:
    prctl(_PR_SET_PDEATHSIG, _SIGKILL)


def drop_privileges(*, keep_reading: bool) -> None:
    """For good, children included. Root may need to keep reading a Python in someone's home."""
    prctl(_PR_SET_NO_NEW_PRIVS, 1)
    header = ctypes.create_string_buffer(struct.pack("Ii", _CAPABILITY_VERSION_3, 0))
    held = ctypes.create_string_buffer(24)
    _checked(_capget(header, held))
    kept = struct.unpack("6I", held.raw)[0] & _CAP_DAC_READ_SEARCH if keep_reading else 0
    _checked(_capset(header, struct.pack("6I", kept, kept, 0, 0, 0, 0)))
