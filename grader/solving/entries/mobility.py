"""Grübler's count, and the true mobility."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator

from grader.errors import GraderFault
from grader.solving.blocks import Block, Maths, Numbers
from grader.solving.problem import Entry, Problem
from grader.wording.messages import message
from reference.mobility import FREEDOMS, Joint, Mechanism

_GRUBLER = r"M = m\,(L - 1 - N) + \sum f"
_PINS = message("The ground is one of the L links. A pin through k links is k − 1 of the N joints.")


def _mechanism(problem: Problem) -> Mechanism:
    if problem.setup.mechanism is not None:
        return problem.setup.mechanism.model
    joints = tuple(Joint(kind, tuple(map(str, links))) for kind, links in problem.example["joints"])
    return Mechanism(joints, problem.example["m"], ground="0")


def _counts(mechanism: Mechanism) -> tuple[list[str], str]:
    """m, L, N and Σf with their sums written out, and Grübler's formula with those numbers."""
    kinds: Counter[str] = Counter()
    for joint in mechanism.joints:
        kinds[joint.kind] += len(joint.links) - 1
    m, links, joints = mechanism.body_freedom, len(mechanism.links), sum(kinds.values())
    freedoms = sum(count * FREEDOMS[kind] for kind, count in kinds.items())
    count = m * (links - 1 - joints) + freedoms
    if count != mechanism.grubler():
        raise GraderFault("the working of Grübler's count disagrees with the reference code")
    by_kind = " + ".join(rf"{n}\,\mathrm{{{kind}}}" for kind, n in kinds.items())
    summed = " + ".join(rf"{n} \cdot {FREEDOMS[kind]}" for kind, n in kinds.items())
    counts = [
        f"m = {m}",
        f"L = {links}",
        rf"N = {joints}\ ({by_kind})",
        rf"\sum f = {summed} = {freedoms}",
    ]
    return counts, rf"{m}\,({links} - 1 - {joints}) + {freedoms} = {count}"


def _drawn(problem: Problem) -> Iterator[Block]:
    mechanism = _mechanism(problem)
    counts, worked = _counts(mechanism)
    yield message("The links are {names}.", names=mechanism.links)
    if any(len(joint.links) > 2 for joint in mechanism.joints):
        yield _PINS
    yield Maths(*counts)
    yield Maths(f"{_GRUBLER} = {worked}")


def _true(problem: Problem) -> Iterator[Block]:
    mechanism = _mechanism(problem)
    true, freedoms = mechanism.true_mobility(), mechanism.freedoms
    constraints = mechanism.body_freedom * (mechanism.joint_count - len(mechanism.links) + 1)
    yield from _drawn(problem)
    yield message(
        "The formula takes the constraints of the loops to be independent. Their number is "
        "{constraints}, and their rank in the drawn position is {rank}. So the true mobility is:",
        constraints=constraints,
        rank=freedoms - true,
    )
    yield Maths(f"{freedoms} - {freedoms - true} = {true}")


def _drawn_code(problem: Problem, *, true: bool = False) -> str:
    mechanism = _mechanism(problem)
    lines = [
        f"links, joints = {len(mechanism.links)}, {mechanism.joint_count}",
        f"freedoms = {mechanism.freedoms}",
        f"count = {mechanism.body_freedom} * (links - 1 - joints) + freedoms",
    ]
    if not true:
        return "\n".join([*lines, "return links, joints, freedoms, count"])
    rank = mechanism.freedoms - mechanism.true_mobility()
    lines.append(f"independent = {rank}  # the rank of the loops' constraints")
    return "\n".join([*lines, "return links, joints, freedoms, count, freedoms - independent"])


def _listed(problem: Problem) -> list[Block]:
    counts, worked = _counts(_mechanism(problem))
    return [_PINS, Maths(_GRUBLER), Numbers(*counts, worked)]


ENTRIES = {
    "mobility": Entry(_drawn_code, _drawn),
    "true_mobility": Entry(lambda problem: _drawn_code(problem, true=True), _true),
    "joint_freedoms": Entry(
        "return FREEDOMS[kind], m - FREEDOMS[kind]",
        lambda problem: [
            message("A joint with f freedoms takes m − f away."),
            Maths(*(rf"f_{{\mathrm{{{kind}}}}} = {f}" for kind, f in FREEDOMS.items())),
        ],
    ),
    "grubler": Entry(
        """
        bodies = {link for _, links in joints for link in links}
        pairs = [kind for kind, links in joints for _ in links[1:]]
        return m * (len(bodies) - 1 - len(pairs)) + sum(FREEDOMS[kind] for kind in pairs)
        """,
        _listed,
        "M",
    ),
    "topology": Entry(
        """
        ends = [link for _, links in joints for other in links[1:] for link in (links[0], other)]
        if len(ends) // 2 >= len(set(ends)):
            return "closed"
        return "tree" if max(map(ends.count, ends)) > 2 else "open"
        """,
        lambda problem: [
            _PINS,
            message(
                "There are N − L + 1 loops. Without one, the chain branches where a link has more "
                "than two joints."
            ),
        ],
    ),
}
