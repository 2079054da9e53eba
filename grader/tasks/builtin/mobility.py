"""Tasks on joints, links and the mobility of mechanisms."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np

from grader.model.key import Returns
from grader.model.setup import Setup
from grader.tasks.api import Unsuitable, task
from grader.tasks.case import Case, objects
from grader.tasks.draw import Dice, Draw, Input
from grader.wording.messages import Message, counted, message
from reference.errors import ModelError
from reference.mobility import FREEDOMS, Joint, Mechanism

_KINDS = {3: ("R", "P", "fixed"), 6: ("R", "P", "S", "U", "C", "H", "fixed")}
_MISCOUNTS = (("P", 2), ("U", 1), ("U", 3), ("C", 1), ("S", 2), ("S", 1), ("H", 2), ("fixed", 1))
_KIND_NAMES = message(
    '{fixed}, "R" (revolute), "P" (prismatic), "H" (helical), "C" (cylindrical), "U" (universal) '
    'or "S" (spherical)',
    fixed='"fixed"',
)
_BODY_FREEDOM = Input(
    "m", message("the freedoms of a free body: 3 in the plane, 6 in space"), annotation="int"
)
_JOINTS = Input(
    "joints",
    message(
        "a list of pairs: a joint's type, and a list of the numbers of the links that meet there, "
        "which may be more than two. Link 0 is the ground. The types are: {types}",
        types=_KIND_NAMES,
    ),
    annotation="list",
)
_WORKING = message(
    "The ground counts as a link. A joint connects two links, and a fixed joint counts as a joint "
    "with no freedom. `freedoms` is the sum over all joints."
)
_HINTS = {
    "ground-not-counted": message("The ground is a link too, and the only one that cannot move.")
}


def _counted(what: Message, fields: Sequence[str], *conventions: Message) -> Returns:
    return Returns(
        text=message("({fields:comma}): {what}", fields=fields, what=what),
        annotation=f"tuple[{', '.join(['int'] * len(fields))}]",
        meaning="integers",
        fields=tuple(fields),
        conventions=conventions,
    )


def _freedoms(case: Case, kinds: Sequence[str], body_freedom: int) -> int:
    table = dict(FREEDOMS)
    for kind, wrong in _MISCOUNTS:
        symptom = counted(
            'It behaves as if each "{type}" joint had {count} freedom.',
            'It behaves as if each "{type}" joint had {count} freedoms.',
            wrong,
            type=kind,
        )
        if case.makes("joint-freedom", symptom, 1.2):
            table[kind] = wrong
    if case.makes("joint-freedom", message("It behaves as if every joint had one freedom.")):
        table = dict.fromkeys(table, 1)
    if case.makes(
        "joint-freedom",
        message("It behaves as if each joint's constraints were counted for its freedoms."),
    ):
        table = {kind: body_freedom - freedom for kind, freedom in table.items()}
    return sum(table[kind] for kind in kinds)


def _body_freedom(case: Case, true: int) -> int:
    swapped = case.makes(
        "body-freedom", message("It behaves as if planar and spatial had changed places.")
    )
    if "m" in case.inputs:
        for always in (3, 6):
            symptom = message("It behaves as if a free body always had m = {m} freedoms.", m=always)
            if case.makes("body-freedom", symptom, 0.9):
                return always
    return 9 - true if swapped else true


def _working(case: Case, mechanism: Mechanism) -> list[int]:
    """Links, joints, freedoms and Grübler's count."""
    once = case.makes(
        "shared-pin", message("It behaves as if a pin through several links were a single joint.")
    )
    kinds: list[str] = []
    for joint in mechanism.joints:
        kinds += [joint.kind] * (1 if once else len(joint.links) - 1)
    body_freedom = _body_freedom(case, mechanism.body_freedom)
    freedoms = _freedoms(case, kinds, body_freedom)
    links = len(mechanism.links)
    if case.makes("ground-not-counted", message("It behaves as if the ground were no link.")):
        links -= 1
    count = body_freedom * (links - 1 - len(kinds)) + freedoms
    if case.makes(
        "ground-not-counted",
        message("It behaves as if the ground were free to move like any other link."),
        1.2,
    ):
        count += body_freedom
    if case.makes(
        "ground-not-counted", message("It behaves as if only the moving links were reported."), 1.1
    ):
        links -= 1
    return [links, len(kinds), freedoms, count]


def _mechanism_of(setup: Setup) -> Mechanism:
    if setup.mechanism is None:
        raise Unsuitable("it needs a mechanism")
    return setup.mechanism.model


@task(
    needs="mechanism",
    has_working=True,
    mistakes=_HINTS,
    takes_q=False,
    returns=_counted(
        message("the counts, and the mobility by Grübler's formula"),
        ("links", "joints", "freedoms", "mobility"),
        _WORKING,
    ),
)
def mobility(case: Case) -> list[int]:
    """Grübler's count for a drawn mechanism, with the working."""
    return _working(case, _mechanism_of(case.setup))


def _has_geometry(setup: Setup) -> None:
    try:
        _mechanism_of(setup).true_mobility()
    except ModelError as error:
        raise Unsuitable(str(error)) from None


@task(
    needs="mechanism",
    has_working=True,
    mistakes=_HINTS,
    takes_q=False,
    check=_has_geometry,
    returns=_counted(
        message(
            "the counts, Grübler's result, and the freedoms that the mechanism really has as drawn"
        ),
        ("links", "joints", "freedoms", "grubler", "mobility"),
        _WORKING,
    ),
)
def true_mobility(case: Case) -> list[int]:
    """The real mobility of a drawn mechanism, where Grübler's formula may fail."""
    mechanism = _mechanism_of(case.setup)
    working, true = _working(case, mechanism), case.remember("true", mechanism.true_mobility)
    trusted = case.makes(
        "grubler-trusted", message("It behaves as if the formula's result were the true mobility.")
    )
    return [*working, working[-1] if trusted or true == mechanism.grubler() else true]


def _draw_joint_kinds(draw: Draw) -> Case:
    chosen = draw.dice.shuffled([(kind, m) for m in (6, 3) for kind in _KINDS[m]])
    return draw.generic(len(chosen)).with_inputs(
        kind=objects([kind for kind, _ in chosen]), m=objects([m for _, m in chosen])
    )


@task(
    needs="nothing",
    takes_q=False,
    inputs=[Input("kind", _KIND_NAMES, annotation="str"), _BODY_FREEDOM],
    draw=_draw_joint_kinds,
    most_cases=10,
    returns=_counted(
        message("what the joint allows, and what it takes away"), ("freedoms", "constraints")
    ),
)
def joint_freedoms(case: Case) -> list[int]:
    """The freedoms and constraints of a type of joint."""
    body_freedom = _body_freedom(case, case["m"])
    freedoms = _freedoms(case, [case["kind"]], body_freedom)
    return [freedoms, body_freedom - freedoms]


def _random_joints(dice: Dice, body_freedom: int, shape: str) -> list[Any]:
    """A connected mechanism; `shape` is its topology."""
    count = dice.integer(4, 8)
    order = [0, *dice.shuffled(range(1, count))]
    parents = [
        link - 1 if shape == "open" else dice.integer(0, link - 1) for link in range(1, count)
    ]
    meetings = [[order[parent], order[link]] for link, parent in enumerate(parents, start=1)]
    loops = dice.integer(1, 3) if shape == "closed" else 0
    for _ in range(loops):
        pair = dice.shuffled(order)[:2]
        if not any(set(pair) <= set(links) for links in meetings):
            meetings.append(pair)
    joints: list[Any] = [[dice.choice(("R", *_KINDS[body_freedom])), links] for links in meetings]
    shared = [(a, b) for a in joints for b in joints if a is not b and a[1][0] == b[1][0]]
    if shared and dice.integer(0, 1):
        first, second = dice.choice(shared)
        joints = [joint for joint in joints if joint is not second]
        first[:] = ["R", [*first[1], second[1][1]]]
    return dice.shuffled(joints)


def _draw_mechanisms(shapes: Sequence[str]) -> Any:
    def draw_cases(draw: Draw) -> Case:
        freedoms = [draw.dice.choice((3, 6)) for _ in range(draw.count)]
        kinds = draw.dice.shuffled([shapes[index % len(shapes)] for index in range(draw.count)])
        joints = [_random_joints(draw.dice, *pair) for pair in zip(freedoms, kinds, strict=True)]
        return draw.generic().with_inputs(joints=objects(joints), m=objects(freedoms))

    return draw_cases


def _listed_mechanism(case: Case) -> Mechanism:
    joints = tuple(Joint(kind, tuple(map(str, links))) for kind, links in case["joints"])
    return case.remember("mechanism", lambda: Mechanism(joints, case["m"], ground="0"))


@task(
    needs="nothing",
    takes_q=False,
    inputs=[_JOINTS, _BODY_FREEDOM],
    draw=_draw_mechanisms(("closed", "closed", "tree", "open")),
    returns=Returns(
        text=message("the mobility by Grübler's formula, which may be negative"),
        annotation="int",
        meaning="integers",
    ),
    mistakes=_HINTS,
    practice_cases=20,
)
def grubler(case: Case) -> int:
    """Grübler's count for any mechanism, given as a list of joints."""
    return _working(case, _listed_mechanism(case))[-1]


_TOPOLOGIES = ("open", "tree", "closed")


def _plainly_shaped(case: Case) -> Any:
    """Leaves out a chain with the ground in its middle, which courses class differently."""
    meetings = np.concatenate(
        [[links[0], other] for _, links in case["joints"] for other in links[1:]]
    )
    degrees = np.bincount(meetings)
    shared = any(len(links) > 2 for _, links in case["joints"])
    return _listed_mechanism(case).topology() == "closed" or (
        not shared and (degrees.max() > 2 or degrees[0] == 1)
    )


@task(
    needs="nothing",
    takes_q=False,
    inputs=[_JOINTS],
    draw=_draw_mechanisms(_TOPOLOGIES),
    usable=_plainly_shaped,
    returns=Returns(
        text=message(
            '"{closed}" if there is a loop, else "{tree}" if the chain branches, else "{open}"',
            closed="closed",
            tree="tree",
            open="open",
        ),
        annotation="str",
        meaning="integers",
        labels=_TOPOLOGIES,
    ),
    practice_cases=18,
)
def topology(case: Case) -> int:
    """Whether a mechanism, given as a list of joints, is an open chain, a tree or closed."""
    return _TOPOLOGIES.index(_listed_mechanism(case).topology())
