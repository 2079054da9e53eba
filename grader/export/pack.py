"""What an autograder carries: the spec with all its files as one file, and the seed or a Key."""

from pathlib import Path

import msgspec

from grader.errors import GraderFault, InputError
from grader.files.text import decode_text
from grader.model.formats import require_known_format
from grader.spec import assignment_from_files
from grader.spec.assignment import Assignment

PACK_FORMAT = 1
PACK, SEED, PRACTICE_KEY = "assignment.json", "seed", "practice.key"
VARIANTS = "variants.json"  # beside a practice Key for each variant


class _Header(msgspec.Struct):
    format: int


class Pack(msgspec.Struct, kw_only=True):
    """JSON, which survives git's line endings, with names that may lead out of any folder."""

    format: int = PACK_FORMAT
    allow_partial_isolation: bool = False
    spec_name: str
    files: dict[str, bytes]
    variants: dict[str, int] = {}  # see grader.export.whose

    def assignment(self) -> Assignment:
        return assignment_from_files(self.files, self.spec_name)

    def to_json(self) -> bytes:
        return msgspec.json.format(msgspec.json.encode(self, order="deterministic"), indent=1)


def practice_key_name(variant: int) -> str:
    return f"practice-{variant}.key" if variant else PRACTICE_KEY


def read_pack(folder: Path) -> Pack:
    path = folder / PACK
    try:
        data = path.read_bytes()
        require_known_format(path, msgspec.json.decode(data, type=_Header).format, PACK_FORMAT)
        return msgspec.json.decode(data, type=Pack)
    except (OSError, ValueError) as error:
        raise GraderFault(f"{path} cannot be read ({error}). Export it again.") from error


def read_seed(path: Path) -> str:
    try:
        seed = decode_text(path.read_bytes()).strip()
    except OSError as error:
        raise InputError(f"{path}: {error.strerror}.") from error
    if not seed:
        raise InputError(f"{path}: empty. Delete it, and export again.")
    return seed
