"""Which variant a platform's submission is for. Where that is not certain, there is no score."""

import hashlib
import hmac
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

import msgspec

from grader.course.people import Person
from grader.errors import GraderFault
from grader.files.text import folded_id
from grader.spec.assignment import Assignment
from grader.spec.variants import variant_number

Variants = Mapping[str, int]  # by the `disguised` login


class _User(msgspec.Struct):
    sid: str | int | None = None
    email: str | None = None


class _GradescopeMetadata(msgspec.Struct):
    users: list[_User] = []


class _Params(msgspec.Struct):
    variant: str = ""


class _PrairieLearnData(msgspec.Struct):
    params: _Params


def disguised(assignment_id: str, login: str) -> str:
    """So that an autograder holds no list of the class."""
    text = f"{assignment_id}\0{folded_id(login.strip())}"
    return hashlib.sha256(text.encode("utf-8", "replace")).hexdigest()[:24]


def variants_by_login(assignment: Assignment, roster: Sequence[Person]) -> dict[str, int]:
    """For every id, login and address of the roster. One that fits two variants is left out."""
    numbers = defaultdict(set)
    for person in roster:
        for login in (person.id, *person.aliases):
            numbers[disguised(assignment.id, login)].add(variant_number(assignment, person.id))
    return {login: min(found) for login, found in numbers.items() if len(found) == 1}


def variant_names(assignment: Assignment, seed: str) -> dict[str, int]:
    """For PrairieLearn, which deals them itself. No student can guess another's from their own."""
    numbers = range(1, len(assignment.variants) + 1)
    secret = seed.encode("utf-8", "replace")
    return {hmac.new(secret, b"variant %d" % n, "sha256").hexdigest()[:16]: n for n in numbers}


def variant_of(assignment_id: str, variants: Variants, logins: Iterable[str]) -> int:
    logins = list(logins)
    found = {variants.get(disguised(assignment_id, login), 0) for login in logins} - {0}
    who = ", ".join(logins) or "a submission without a student"
    if not found:
        raise GraderFault(
            f"not graded, since the roster does not list {who}, and so the variant is not known. "
            "Add the student to the roster, export again, and regrade."
        )
    if len(found) > 1:
        raise GraderFault(
            f"not graded, since {who} have different variants. Grade it with "
            "`kinegrade grade --student`."
        )
    return found.pop()


def gradescope_logins(path: Path) -> list[str]:
    try:
        users = msgspec.json.decode(path.read_bytes(), type=_GradescopeMetadata).users
    except (OSError, msgspec.DecodeError) as error:
        raise GraderFault(f"{path} does not say whose submission this is: {error}.") from error
    return [str(login) for user in users for login in (user.sid, user.email) if login]


def prairielearn_variant(path: Path, variants: Variants) -> int:
    try:
        name = msgspec.json.decode(path.read_bytes(), type=_PrairieLearnData).params.variant
    except (OSError, msgspec.DecodeError) as error:
        raise GraderFault(f"{path} does not say which variant was dealt: {error}.") from error
    if name not in variants:
        raise GraderFault("this variant was dealt under another seed or spec. Reset the question.")
    return variants[name]
