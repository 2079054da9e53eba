"""Options that many tasks share, and the sentences that state an exercise's conventions."""

from __future__ import annotations

from grader.model.setup import Setup
from grader.tasks.api import Option
from grader.tasks.draw import Input
from grader.tasks.sizes import either_way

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


def _units(setup: Setup, linear: str, angular: str) -> str:
    """In the order of the entries."""
    return " and ".join(dict.fromkeys(linear if row < 3 else angular for row in setup.rows))


def velocity_units(setup: Setup) -> str:
    return _units(setup, "m/s", "rad/s")


def axes(setup: Setup) -> str:
    return f"{setup.options.get('frame', 'base')} axes"


def velocity_text(setup: Setup) -> str:
    entries = f"({row_names(setup)}) in {velocity_units(setup)}"
    return f"the tool point's velocity {entries}, in {axes(setup)}"


def wrench_text(setup: Setup) -> str:
    noun = "wrench" if angular_rows(setup) else "force"
    entries = f"({', '.join(_WRENCH[row] for row in setup.rows)}) in {_units(setup, 'N', 'N·m')}"
    return f"{noun} {entries}, at the tool point and in {axes(setup)}"


def row_names(setup: Setup) -> str:
    return ", ".join(_VELOCITY[row] for row in setup.rows)


def which_jacobian(setup: Setup) -> str:
    return (
        f"J is the {len(setup.rows)}×{joints(setup)} geometric Jacobian of the tool point, with "
        f"the rows {row_names(setup)}, in {axes(setup)}."
    )


def per_joint(setup: Setup, what: str, units: tuple[str, str]) -> str:
    """Such as "the joint rates, shape (3,), in rad/s"; `units` are for revolute and prismatic."""
    model = setup.robot.model if setup.robot else None
    if model is not None and model.revolute.all():
        unit = units[0]
    elif model is not None and not model.revolute.any():
        unit = units[1]
    else:
        unit = f"{units[0]} for a revolute joint and {units[1]} for a prismatic one"
    return f"{what}, shape ({joints(setup)},), in {unit}"


def joint_rates(setup: Setup) -> str:
    return per_joint(setup, "the joint rates", ("rad/s", "m/s"))


def torques(setup: Setup) -> str:
    return per_joint(setup, "the joint torques", ("N·m", "N"))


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
