"""A seccomp filter that lists what is allowed: no sockets, processes, signals or tracing."""

import ctypes
import errno
import os
import struct
import sys

from grader.sandbox.linux import syscalls
from grader.sandbox.linux.kernel import prctl

# By machine: its AUDIT_ARCH value and its column in the tables.
_MACHINES = {"x86_64": (0xC000003E, 1), "aarch64": (0xC00000B7, 2)}
_PR_SET_SECCOMP, _MODE_FILTER = 22, 2
_LOAD, _AND, _IF_EQUAL, _IF_AT_LEAST, _RETURN = 0x20, 0x54, 0x15, 0x35, 0x06
_NUMBER, _ARCH, _ARGUMENTS = 0, 4, 16  # offsets in struct seccomp_data
_ALLOW, _FAIL_WITH, _KILL = 0x7FFF0000, 0x00050000, 0x80000000

_CLONE_THREAD = 0x10000
_CLONE_NAMESPACES = 0x7E020000
_FCNTL_COMMANDS = (0, 1, 2, 3, 4, 1030)  # duplicate, and get or set flags; not F_SETOWN
_IOCTLS = (0x5421, 0x5450, 0x5451)  # FIONBIO, FIONCLEX, FIOCLEX
_OWN_PID = 0x7FFFFFF1  # replaced in each process

Instruction = tuple[int, int, int, int]


def is_available() -> bool:
    if os.uname().machine not in _MACHINES or sys.maxsize < 2**32:
        return False
    try:
        prctl(_PR_SET_SECCOMP, _MODE_FILTER, 0)
    except OSError as error:
        return error.errno == errno.EFAULT  # it went as far as to look for the filter
    return False


def build_filter(*, for_a_program: bool = False) -> bytes:
    arch, column = _MACHINES[os.uname().machine]
    conditional = _conditions()
    rules = {
        n: conditional[name] for name, n in syscalls.numbers(syscalls.CONDITIONAL, column).items()
    }
    for table, verdict in (
        (syscalls.HARMLESS, _ALLOW),
        (syscalls.BECOMING_A_PROGRAM if for_a_program else "", _ALLOW),
        (syscalls.IGNORED, _FAIL_WITH | 0),
        (syscalls.UNSUPPORTED, _FAIL_WITH | errno.ENOSYS),
    ):
        rules |= dict.fromkeys(syscalls.numbers(table, column).values(), _verdict(verdict))
    ranges: list[tuple[int, list[Instruction]]] = []
    for number in range(max(rules) + 2):
        rule = rules.get(number, _verdict(_FAIL_WITH | errno.EPERM))
        if not ranges or ranges[-1][1] != rule:
            ranges.append((number, rule))
    program = [(_LOAD, 0, 0, _ARCH), (_IF_EQUAL, 1, 0, arch), *_verdict(_KILL)]
    program += [(_LOAD, 0, 0, _NUMBER), *_search(ranges)]
    return b"".join(struct.pack("HBBI", *instruction) for instruction in program)


def install(program: bytes) -> None:
    program = program.replace(struct.pack("I", _OWN_PID), struct.pack("I", os.getpid()))
    address = ctypes.cast(ctypes.c_char_p(program), ctypes.c_void_p).value
    prctl(_PR_SET_SECCOMP, _MODE_FILTER, struct.pack("HP", len(program) // 8, address))


def _conditions() -> dict[str, list[Instruction]]:
    # Before its third version, Landlock lets a file that is opened for reading be truncated.
    mode = os.O_ACCMODE | os.O_TRUNC
    safe_modes = (0, os.O_WRONLY, os.O_RDWR, os.O_WRONLY | os.O_TRUNC, os.O_RDWR | os.O_TRUNC)
    return {
        "open": _only(1, safe_modes, mask=mode),
        "openat": _only(2, safe_modes, mask=mode),
        "clone": _only(0, (_CLONE_THREAD,), mask=_CLONE_THREAD | _CLONE_NAMESPACES),
        "kill": _only(0, (_OWN_PID,)),
        "tgkill": _only(0, (_OWN_PID,)),
        "prlimit64": _only(0, (0,)),
        "fcntl": _only(1, _FCNTL_COMMANDS),
        "ioctl": _only(1, _IOCTLS, otherwise=errno.ENOTTY),
    }


def _verdict(action: int) -> list[Instruction]:
    return [(_RETURN, 0, 0, action)]


def _only(
    argument: int, values: tuple[int, ...], mask: int = 0, otherwise: int = errno.EPERM
) -> list[Instruction]:
    """Allows the call where the argument's low word, which is all the kernel reads, is listed."""
    return [
        (_LOAD, 0, 0, _ARGUMENTS + 8 * argument),
        *([(_AND, 0, 0, mask)] if mask else []),
        *((_IF_EQUAL, len(values) - index, 0, value) for index, value in enumerate(values)),
        *_verdict(_FAIL_WITH | otherwise),
        *_verdict(_ALLOW),
    ]


def _search(ranges: list[tuple[int, list[Instruction]]]) -> list[Instruction]:
    """A binary search: on installing a filter, the kernel runs it for every call number."""
    if len(ranges) == 1:
        return ranges[0][1]
    middle = len(ranges) // 2
    below = _search(ranges[:middle])
    return [(_IF_AT_LEAST, len(below), 0, ranges[middle][0]), *below, *_search(ranges[middle:])]
