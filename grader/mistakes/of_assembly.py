"""The chain that a student's code describes, when its transforms are put together wrongly."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import chain

from grader.model.case import CaseData
from grader.model.mistake import Mistake
from grader.model.robots import RobotSpec
from grader.wording.messages import message
from reference import Robot
from reference.chain import AXES, Step
from reference.expression import ZERO

Links = list[list[Step]]
Change = Callable[[Links], Links]

_REGROUPED: list[tuple[Mistake, Change]] = [
    (
        Mistake(
            "product-order",
            message(
                "It behaves as if the links' transforms were multiplied from the tip to the base."
            ),
        ),
        lambda links: links[::-1],
    ),
    (
        Mistake(
            "product-order",
            message("It behaves as if each link's motions were applied in the opposite order."),
            1.2,
        ),
        lambda links: [link[::-1] for link in links],
    ),
    (
        Mistake(
            "product-order",
            message("It behaves as if the whole product of transforms were reversed."),
            1.2,
        ),
        lambda links: [link[::-1] for link in links[::-1]],
    ),
    (
        Mistake(
            "not-accumulated", message("It behaves as if only the last link's transform counted.")
        ),
        lambda links: links[-1:],
    ),
    (
        Mistake(
            "not-accumulated",
            message("It behaves as if only the last two links' transforms counted."),
            2.0,
        ),
        lambda links: links[-2:],
    ),
    (
        Mistake(
            "not-accumulated",
            message("It behaves as if only the first and the last link's transforms counted."),
            2.0,
        ),
        lambda links: links[:1] + links[-1:],
    ),
    (
        Mistake("link-missing", message("It behaves as if the last link were left out."), 1.6),
        lambda links: links[:-1],
    ),
    (
        Mistake("link-missing", message("It behaves as if the first link were left out."), 2.0),
        lambda links: links[1:],
    ),
]
_DH_ROLES = {
    (True, AXES["z"]): "theta",
    (False, AXES["z"]): "d",
    (False, AXES["x"]): "a",
    (True, AXES["x"]): "alpha",
}


def _split(steps: tuple[Step, ...], ends_link: Callable[[int], bool]) -> Links:
    links: Links = [[]]
    for index, step in enumerate(steps):
        links[-1].append(step)
        if ends_link(index):
            links.append([])
    return [link for link in links if link]


def _groupings(robot: Robot) -> Iterator[Links]:
    """The ways in which students cut a chain into one matrix for each link."""
    steps = robot.steps
    first = next(index for index, step in enumerate(steps) if step.joints)
    yield _split(steps, lambda k: steps[k].link is not None)
    yield _split(steps, lambda k: steps[k].link is not None or k == first - 1)
    yield _split(steps, lambda k: bool(steps[k].joints))


def _dh_row(row: list[Step], modified: bool, swap_lengths: bool) -> list[Step]:
    by_role = {_DH_ROLES.get((step.rotation, step.axis)): step for step in row}
    if None in by_role or len(by_role) < len(row):
        return row  # it holds a fixed row too
    if swap_lengths:
        d, a = (
            by_role.get(role, Step(False, AXES[axis])) for role, axis in (("d", "z"), ("a", "x"))
        )
        by_role |= {"d": replace(d, offset=a.offset), "a": replace(a, offset=d.offset)}
    order = ("alpha", "a", "theta", "d") if modified else ("theta", "d", "a", "alpha")
    steps = [replace(by_role[role], link=None) for role in order if role in by_role]
    return [*steps[:-1], replace(steps[-1], link=row[-1].link)]


def _dh_variants(robot: Robot, spec: RobotSpec) -> Iterator[tuple[Mistake, Links]]:
    form = spec.random.form if spec.random else ""
    if spec.notation != "dh" and not form.endswith("dh"):
        return
    modified = spec.modified_dh or form == "modified-dh"
    base, rest = list(robot.steps[: spec.base_steps]), robot.steps[spec.base_steps :]
    rows = _split(rest, lambda k: rest[k].link is not None)
    table, tool = (rows, []) if rows[-1][-1].link else (rows[:-1], rows[-1])
    for mistake, reading in (
        (
            Mistake(
                "dh-convention",
                message("It behaves as if the table were read in the other convention."),
            ),
            (not modified, False),
        ),
        (
            Mistake(
                "parameter-swapped",
                message("It behaves as if the table's a and d had changed places."),
            ),
            (modified, True),
        ),
    ):
        yield mistake, [base, *(_dh_row(row, *reading) for row in table), tool]


def _turning(step: Step) -> list[Step]:
    if step.rotation or not step.joints:
        return [step]
    return [Step(True, step.axis, ZERO, step.joints), replace(step, joints=())]


def _variants(robot: Robot, spec: RobotSpec) -> Iterator[tuple[Mistake, Links]]:
    yield from _dh_variants(robot, spec)
    turned = Mistake(
        "prismatic-as-revolute",
        message("It behaves as if the prismatic joints turned where they should slide."),
    )
    if not robot.revolute.all():
        yield turned, list(map(_turning, robot.steps))
    groupings = list(_groupings(robot))
    for way, links in enumerate(groupings):
        for mistake, change in _REGROUPED:
            yield Mistake(mistake.id, mistake.symptom, mistake.rarity + 0.6 * way), change(links)
    links = groupings[1]
    for index in range(0 if spec.random or len(robot.steps) > 12 else len(robot.steps) - 1):
        steps = list(robot.steps)
        steps[index : index + 2] = steps[index + 1], steps[index]
        symptom = message(
            "It behaves as if two neighbouring motions were applied in the opposite order."
        )
        yield Mistake("product-order", symptom, 2.1 + index / 1000), [steps]
    for index, link in enumerate(() if spec.random else links):
        for joint, _ in next((step.joints for step in link if step.joints), ())[:1]:
            symptom = message(
                "It behaves as if the link after {joint} came before its joint.",
                joint=robot.joint_names[joint],
            )
            yield (
                Mistake("product-order", symptom, 2.0),
                [*links[:index], link[::-1], *links[index + 1 :]],
            )


@lru_cache(maxsize=256)
def _misbuilt(robot: Robot, spec: RobotSpec) -> dict[Mistake, tuple[Step, ...]]:
    return {mistake: tuple(chain.from_iterable(links)) for mistake, links in _variants(robot, spec)}


@lru_cache(maxsize=256)
def _built(robot: Robot, spec: RobotSpec, mistake: Mistake) -> Robot:
    return replace(robot, steps=_misbuilt(robot, spec)[mistake], inertias=())


def robot_as_built(case: CaseData) -> Robot:
    robot, spec = case.robot, case.setup.robot
    if spec is None or (not case.mistakes and case.offered is None):
        return robot
    for mistake in _misbuilt(case.robot, spec):
        # A second mistake applies to what the first has left, where that still has a joint.
        if case.makes(mistake.id, mistake.symptom, mistake.rarity):
            usable = any(step.joints for step in robot.steps) and mistake in _misbuilt(robot, spec)
            robot = _built(robot, spec, mistake) if usable else robot
    return robot
