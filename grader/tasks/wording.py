"""Options that many tasks share, and the sentences that state an exercise's conventions."""

from __future__ import annotations

from collections.abc import Iterable

from grader.model.setup import Setup
from grader.model.units import METRES, RADIANS
from grader.tasks.api import Option
from grader.tasks.draw import Input
from grader.tasks.sizes import either_way
from grader.wording.messages import Message, message

FRAME = Option(
    "The axes that components are given in, at the tool point.", "base", ("base", "tool")
)
ORDER = Option(
    "Which part of a twist or wrench comes first.",
    "linear-first",
    ("linear-first", "angular-first"),
)
AXES_AND_ORDER = {"frame": FRAME, "order": ORDER}

_VELOCITY = ("vx", "vy", "vz", "ωx", "ωy", "ωz")
_WRENCH = ("fx", "fy", "fz", "mx", "my", "mz")


def joints(setup: Setup) -> str:
    return str(setup.dof or "n")


def shape(*sizes: int | str) -> str:
    """As numpy prints it, with n for a number of joints that varies."""
    return f"({sizes[0]},)" if len(sizes) == 1 else f"({', '.join(map(str, sizes))})"


def quoted(labels: Iterable[str]) -> list[str]:
    """Words that a function returns. They are code, and stay the same in every language."""
    return [f'"{label}"' for label in labels]


def shaped(what: Message, *sizes: int | str) -> Message:
    return message("{what}, shape {shape}", what=what, shape=shape(*sizes))


def homogeneous(what: Message, planar: bool = False) -> Message:
    size = 3 if planar else 4
    return message(
        "{what}, a homogeneous matrix of shape {shape}", what=what, shape=shape(size, size)
    )


def _units(setup: Setup, linear: str, angular: str) -> list[str]:
    """In the order of the entries."""
    return list(dict.fromkeys(linear if row < 3 else angular for row in setup.rows))


def velocity_units(setup: Setup) -> list[str]:
    return _units(setup, "m/s", "rad/s")


def in_tool_axes(setup: Setup) -> bool:
    return setup.options.get("frame") == "tool"


def _components(setup: Setup, what: Message, entries: str, units: list[str]) -> Message:
    if in_tool_axes(setup):
        return message(
            "{what}: ({entries}) in {units}, at the tool point and in tool axes",
            what=what,
            entries=entries,
            units=units,
        )
    return message(
        "{what}: ({entries}) in {units}, at the tool point and in base axes",
        what=what,
        entries=entries,
        units=units,
    )


def velocity_text(setup: Setup) -> Message:
    return _components(
        setup, message("the tool's velocity"), row_names(setup), velocity_units(setup)
    )


def wrench_text(setup: Setup, what: Message) -> Message:
    entries = ", ".join(_WRENCH[row] for row in setup.rows)
    return _components(setup, what, entries, _units(setup, "N", "N·m"))


def velocity_entries(setup: Setup) -> list[str]:
    return [_VELOCITY[row] for row in setup.rows]


def row_names(setup: Setup) -> str:
    return ", ".join(velocity_entries(setup))


def which_jacobian(setup: Setup) -> Message:
    size, rows = f"{len(setup.rows)}×{joints(setup)}", row_names(setup)
    if in_tool_axes(setup):
        return message(
            "J is the {size} geometric Jacobian of the tool point, with the rows {rows}, in tool "
            "axes.",
            size=size,
            rows=rows,
        )
    return message(
        "J is the {size} geometric Jacobian of the tool point, with the rows {rows}, in base axes.",
        size=size,
        rows=rows,
    )


def per_joint(setup: Setup, what: Message, revolute: str, prismatic: str) -> Message:
    """Such as "the joint rates, shape (3,), in rad/s", given the unit for each type of joint."""
    what, sliding = shaped(what, joints(setup)), set(joint_units(setup))
    if len(sliding) == 1:
        return message("{what}, in {unit}", what=what, unit=prismatic if 1 in sliding else revolute)
    return message(
        "{what}, in {revolute} for a revolute joint and {prismatic} for a prismatic one",
        what=what,
        revolute=revolute,
        prismatic=prismatic,
    )


def joint_values(setup: Setup, what: Message) -> Message:
    what, sliding = shaped(what, joints(setup)), set(joint_units(setup))
    if sliding == {0}:
        return message("{what}, in {angle}", angle=RADIANS, what=what)
    if sliding == {1}:
        return message("{what}, in {length}", length=METRES, what=what)
    return message(
        "{what}, in {angle} for a revolute joint and {length} for a prismatic one",
        length=METRES,
        angle=RADIANS,
        what=what,
    )


def joint_rates(setup: Setup) -> Message:
    return per_joint(setup, message("the joint rates"), "rad/s", "m/s")


def torques(setup: Setup) -> Message:
    return per_joint(setup, message("the joint torques"), "N·m", "N")


def rates_input(setup: Setup) -> list[Input]:
    between = either_way(setup, 1.5, joint_units(setup) or [False])
    return [Input("qdot", joint_rates(setup), ("n",), between)]


def joint_units(setup: Setup) -> tuple[int, ...]:
    """1 for each sliding joint and 0 for the others; nothing for a random robot."""
    model = setup.robot.model if setup.robot else None
    return tuple(int(not turns) for turns in model.revolute) if model else ()


def row_units(setup: Setup) -> tuple[int, ...]:
    return tuple(int(row >= 3) for row in setup.rows)


def angular_rows(setup: Setup) -> tuple[int, ...]:
    return tuple(index for index, row in enumerate(setup.rows) if row >= 3)


def revolute_joints(setup: Setup) -> tuple[int, ...]:
    model = setup.robot.model if setup.robot else None
    return tuple(int(joint) for joint in model.revolute.nonzero()[0]) if model else ()
