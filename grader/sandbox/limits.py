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
