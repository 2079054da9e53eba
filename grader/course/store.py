"""The OUT folder: its lock, its seed, what it remembers, and the results that a rerun reuses."""

import contextlib
import os
import secrets
from collections.abc import Collection, Iterable, Iterator, Mapping
from pathlib import Path

import msgspec
from filelock import FileLock, Timeout
from msgspec import Struct

from grader.errors import InputError
from grader.files.text import decode_text
from grader.files.writing import unwritable, write_atomically
from grader.model.formats import require_known_format
from grader.model.result import Result

OUT_FORMAT = 1
PRIVATE = ".kinegrade"
GRADES, PAGE, FEEDBACK_ZIP, STUDENTS = "grades.csv", "index.html", "feedback.zip", "students"
GRADEBOOKS = {
    name: f"{name}-import.csv" for name in ("canvas", "moodle", "blackboard", "brightspace")
}
RESULT, FEEDBACK, REVIEW = "result.json", "feedback.html", "review.html"
TO_MARK, SIMILAR, WORK = "to-mark.csv", "similar.csv", "work"
_OUTPUTS = (GRADES, PAGE, FEEDBACK_ZIP, SIMILAR, STUDENTS, *GRADEBOOKS.values())


class Memory(Struct, kw_only=True):
    format: int = OUT_FORMAT
    assignment: str
    seed_digest: str = ""
    # For each role, the path from OUT and the full path: either survives a different move.
    files: dict[str, list[str]] = {}
    column: str = ""
    # The points and comments that were put into import files, oldest first, by the platform and the
    # gradebook's id. None in a folder that kept no such record.
    written: dict[str, dict[str, list[tuple[str, str | None]]]] | None = None


class _Format(Struct):
    format: int


class Record(Struct):
    inputs: str  # a digest of everything that the result depends on
    result: Result
    solves: dict[int, list[str]] = {}  # kept out of the Result, which the student gets


class Store:
    def __init__(self, folder: Path, memory: Memory) -> None:
        self.folder = folder
        self.memory = memory
        self._students = folder / STUDENTS
        self._records = folder / PRIVATE / "results"
        self.seed_path = folder / PRIVATE / "seed"
        self.marks_path = folder / PRIVATE / "marks.json"

    def save_memory(self) -> None:
        text = msgspec.json.format(msgspec.json.encode(self.memory), indent=1)
        write_atomically(self.folder / PRIVATE / "class.json", text)

    def remember(self, role: str, path: Path) -> None:
        full = path.resolve()
        ways = [str(full)]
        with contextlib.suppress(ValueError):  # another drive
            ways.insert(0, os.path.relpath(full, self.folder.resolve()))
        self.memory.files[role] = ways

    def recall(self, role: str) -> Path | None:
        ways = [(self.folder / way).resolve() for way in self.memory.files.get(role, [])]
        found = next((path for path in ways if path.exists()), None)
        if ways and found is None:
            raise InputError(
                f"{ways[-1]}: the last run used this {role} file, and it is gone. "
                f"Name its new place with --{role}, or go without it by --forget {role}."
            )
        return found

    def own_seed(self) -> str:
        """The seed that is kept here, made on first use."""
        if not self.seed_path.exists():
            partial = self.seed_path.with_name(".seed.partial")
            flags = os.O_WRONLY | os.O_CREAT | os.O_TRUNC
            with writing(self.seed_path), open(os.open(partial, flags, 0o600), "w") as file:
                file.write(secrets.token_hex(16) + "\n")
                file.flush()
                os.fsync(file.fileno())
            os.replace(partial, self.seed_path)
        with writing(self.seed_path):
            seed = decode_text(self.seed_path.read_bytes()).strip()
        if not seed:
            raise InputError(f"{self.seed_path}: empty. Delete it to have a new seed made.")
        return seed

    def earlier_record(self, student: str, inputs: str) -> Record | None:
        try:
            data = (self._records / f"{student}.json").read_bytes()
            record = msgspec.json.decode(data, type=Record)
        except (OSError, msgspec.DecodeError, UnicodeDecodeError):
            return None
        return record if record.inputs == inputs else None

    def automatic_result(self, student: str) -> Result:
        """That of a student who has just been dealt with, before overrides and lateness."""
        data = (self._records / f"{student}.json").read_bytes()
        return msgspec.json.decode(data, type=Record).result

    def keep_record(self, student: str, record: Record) -> None:
        write_atomically(self._records / f"{student}.json", msgspec.json.encode(record))

    def student_path(self, student: str, name: str) -> Path:
        return self._students / student / name

    def keep_copies(self, student: str, copies: Mapping[str, bytes]) -> None:
        """The student's documents, for their review page. Those of an earlier hand-in go."""
        folder = self.student_path(student, WORK)
        for name, content in copies.items():
            update(folder / name, content)
        with contextlib.suppress(OSError):  # whatever else the instructor put there stays
            for name in set(os.listdir(folder)) - copies.keys():
                if name.partition(".")[0].isdigit():
                    (folder / name).unlink()
            folder.rmdir()

    def drop_students_but(self, kept: Collection[str]) -> list[str]:
        """Removes the reports of everyone else, and says whose they were."""
        present = os.listdir(self._students) if self._students.is_dir() else []
        others = sorted(name for name in present if name not in kept)
        return [student for student in others if self.drop_student(student)]

    def drop_student(self, student: str) -> bool:
        had_result = self.student_path(student, RESULT).exists()
        self.keep_copies(student, {})
        with contextlib.suppress(OSError):  # whatever else the instructor put there stays
            for name in (RESULT, FEEDBACK, REVIEW):
                self.student_path(student, name).unlink(missing_ok=True)
            (self._students / student).rmdir()
        return had_result

    def sweep(self) -> None:
        """Removes the half-written files of a run that was killed."""
        for folder in ("", f"{PRIVATE}/", f"{PRIVATE}/results/", f"{STUDENTS}/*/"):
            for partial in self.folder.glob(f"{folder}.*.partial"):
                partial.unlink(missing_ok=True)


def update(path: Path, content: str | bytes) -> None:
    """Writes `path` unless it holds `content` already."""
    data = content.encode("utf-8", "replace") if isinstance(content, str) else content
    with contextlib.suppress(OSError):
        if path.read_bytes() == data:
            return
    write_atomically(path, data)


@contextlib.contextmanager
def writing(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise unwritable(path, error) from error


def check_apart(out: Path, inputs: Iterable[Path]) -> None:
    """Refuses an input that a run would overwrite."""
    folder = out.resolve()
    outputs = {folder / name for name in (*_OUTPUTS, TO_MARK, PRIVATE)}
    for path in inputs:
        full = path.resolve()
        if full == folder or outputs.intersection([full, *full.parents]):
            raise InputError(f"{path}: the results in {out} would overwrite it. Keep them apart.")


@contextlib.contextmanager
def open_store(out: Path, assignment_id: str) -> Iterator[Store]:
    private = out / PRIVATE
    for name in _OUTPUTS:
        if (out / name).exists() and not private.is_dir():
            raise InputError(
                f"{out / name}: it would be overwritten, and {private} does not show it to be "
                "an earlier run's. Choose another folder for the results."
            )
    lock = FileLock(private / "lock")
    with writing(out):
        out.mkdir(parents=True, exist_ok=True)
        private.mkdir(mode=0o700, exist_ok=True)
        try:
            lock.acquire(timeout=1)  # time for a run that was just killed to be gone
        except Timeout:
            raise InputError(f"{out}: another kinegrade batch is writing here.") from None
    try:
        memory = _read_memory(private / "class.json") or Memory(assignment=assignment_id)
        if memory.assignment != assignment_id:
            raise InputError(
                f'{out}: it holds the grades for "{memory.assignment}". '
                f'Choose another folder for "{assignment_id}".'
            )
        store = Store(out, memory)
        store.sweep()
        yield store
    finally:
        lock.release()


def _read_memory(path: Path) -> Memory | None:
    try:
        data = path.read_bytes()
        require_known_format(path, msgspec.json.decode(data, type=_Format).format, OUT_FORMAT)
        return msgspec.json.decode(data, type=Memory)
    except FileNotFoundError:
        return None
    except (OSError, msgspec.DecodeError, UnicodeDecodeError) as error:
        raise InputError(
            f"{path}: cannot be read ({error}). Delete it, and name your own files again."
        ) from error
