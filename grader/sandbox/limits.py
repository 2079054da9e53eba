"""What a student's process may use. docs/security.md states the same figures."""

MB = 1 << 20

MEMORY_BYTES = 1024 * MB
ADDRESS_SPACE_BYTES = 2048 * MB
FILE_BYTES = 128 * MB
SCRATCH_BYTES = 256 * MB
SCRATCH_ENTRIES = 5000
OPEN_FILES = 128
THREADS = 32
PRINTED_BYTES = 4 * MB  # by one case, or by one top-level statement
REPLY_BYTES = 16 * MB  # all that one Call returns
IMPORT_SECONDS = 60.0  # for importing libraries, on top of the time limit
START_SECONDS = 300.0  # for our own code to start, however loaded the machine is

# How much of the student's text comes back.
PRINTED_KEPT = 1000
MESSAGE_KEPT = 1000
NOTES_KEPT = 12


def average_seconds(timeout: float) -> float:
    """For each call on average, where `timeout` is for any one. With a budget by the case, a check
    on a few cases and a grade on many ask for the same speed."""
    return timeout / 5


def calls_seconds(timeout: float, cases: int) -> float:
    """For the cases of one Call together. One of them may be slow, as a first call often is."""
    return timeout + cases * average_seconds(timeout)


def loading_seconds(timeout: float) -> float:
    """For the slow top-level statements that graded functions need, and for first calls that wait
    for sympy, together. By default, that is half a minute on a machine a third as fast."""
    return 20 * timeout
