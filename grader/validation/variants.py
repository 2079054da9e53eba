"""Validates every variant, and says once what several of them have in common."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from grader.errors import InputError
from grader.keys.build import build_key
from grader.sandbox.octave.literals import literal
from grader.spec.assignment import Assignment
from grader.spec.variants import variant
from grader.validation.fairness import Profile, fairness_findings, profile_of, some_variants
from grader.validation.finding import Finding


def variant_module(assignment: Assignment, language: str = "python") -> dict[str, bytes]:
    """variant.py or variant.m, from which the solution takes what differs by student.

    A number stands as it is. Any other pick is its position in `one_of`, counted from 1.
    """
    if not assignment.variant:
        return {}
    variation = assignment.variation
    # What lies within another variant's option must be importable too.
    values: dict[str, float | None] = {
        name: None for number in variation.covering() for name in variation.named(number)
    }
    for name, (choice, index) in variation.named(assignment.variant).items():
        value = choice.value(index)
        values[name] = index + 1 if value is None else value
    if language == "matlab":
        return {"variant.m": f"function v = variant()\nv = {literal(values)};\nend\n".encode()}
    return {
        "variant.py": "".join(f"{name} = {value!r}\n" for name, value in values.items()).encode()
    }


def variant_findings(
    assignment: Assignment, findings_of: Callable[[Assignment], Iterable[Finding]]
) -> Iterator[Finding]:
    variation, count = assignment.variation, len(assignment.variants)
    if count == 1:
        yield Finding("warning", "There is only one variant. Write each or one_of in a robot.")
    elif count < variation.wanted:
        yield Finding(
            "note", f"The spec allows {count} different variants, not {variation.wanted}."
        )
    seen: dict[tuple[str, str], tuple[Finding, list[int]]] = {}
    profiles: dict[int, Profile] = {}
    for number in range(1, count + 1):
        try:
            own = variant(assignment, number)
            findings = list(findings_of(own))
            profiles[number] = profile_of(own, build_key(own, "validate"))
        except InputError as error:
            lines = [line for line in str(error).splitlines() if not line.startswith("That is in")]
            findings = [Finding("error", line) for line in lines]
        for finding in findings:
            seen.setdefault((finding.level, finding.text), (finding, []))[1].append(number)
    yield from _merged(assignment, list(seen.values()))
    yield from fairness_findings(assignment, profiles)


def _merged(assignment: Assignment, seen: Sequence[tuple[Finding, list[int]]]) -> Iterator[Finding]:
    count = len(assignment.variants)
    # What holds may be worded differently for some, as by a count of mistakes.
    holding: dict[str, list[int]] = defaultdict(list)
    for finding, numbers in seen:
        if finding.level == "ok":
            holding[finding.text.partition(" (")[0].rstrip(".")] += numbers
    for text, numbers in holding.items():
        which = f"all {count}" if len(numbers) == count else f"{len(numbers)} of {count}"
        yield Finding("ok", f"{text}, in {which} variants.")
    for finding, numbers in seen:
        if finding.level != "ok" and len(numbers) == count:
            yield finding
        elif finding.level != "ok":
            where = f"That is in {some_variants(assignment, numbers)}."
            yield replace(finding, details=(where, *finding.details))
