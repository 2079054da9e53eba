"""The robots and mechanisms of an assignment, as its spec describes them."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from grader.model.units import SI, Units

if TYPE_CHECKING:
    from reference import Robot
    from reference.arrays import Array
    from reference.expression import Expression
    from reference.mobility import Mechanism

Space = Literal["xy", "se2", "xyz", "se3"]
RandomForm = Literal["planar-chain", "dh", "modified-dh", "space-screws", "body-screws"]


@dataclass(frozen=True)
class RandomStructure:
    """A family of robots: each case draws one and passes its description to the student."""

    form: RandomForm
    joint_counts: tuple[int, int]
    types: str  # letters from R, P and H


@dataclass(frozen=True)
class Mass:
    """A point mass or a rigid body that moves with a link."""

    link: int  # from 1
    step: int  # the link's frame stands after this many steps of the chain
    mass: Expression
    at: tuple[Expression, ...]  # x, y, z in the link's frame
    inertia: tuple[tuple[Expression, ...], ...] = ()  # 3×3 about `at`, in that frame's axes

    @property
    def inertia_names(self) -> frozenset[str]:
        return frozenset(name for row in self.inertia for entry in row for name in entry.names)

    @property
    def moment_names(self) -> frozenset[str]:
        """The params that are an entry of the inertia by themselves."""
        return self.inertia_names & {entry.text for row in self.inertia for entry in row}


@dataclass(frozen=True, eq=False, kw_only=True)
class RobotSpec:
    name: str
    title: str
    description: str = ""  # Markdown
    image: str | None = None  # a name in Assignment.files, shown in place of the drawn figure
    notation: Literal["chain", "dh", "screws", "urdf", "random"]
    space: Space = "se3"
    # Exactly one of these two is set.
    model: Robot | None = None
    random: RandomStructure | None = None
    limits: Array  # (n, 2), finite: the ranges that q is drawn from
    fixed: Mapping[str, float] = field(default_factory=dict)
    ranges: Mapping[str, tuple[float, float]] = field(default_factory=dict)  # in spec order
    symbols: Mapping[str, str | list[str]] = field(default_factory=dict)  # further names
    masses: tuple[Mass, ...] = ()  # a URDF's are in model.inertias
    # How the spec wrote it, for the handout's tables and the mistakes of that notation.
    show_figure: bool = True
    show_joints: bool = True  # the table of every joint's position and axis
    show_table: bool = False  # the spec asks for the DH or screw table on the handout
    dh_rows: tuple[Mapping[str, str], ...] = ()  # a, alpha, d, theta as typed
    modified_dh: bool = False
    base_steps: int = 0  # how many of the model's steps come before the DH table
    screw_frame: Literal["space", "body"] = "space"
    units: Units = SI  # others only in the copy that the handout shows

    def hides(self, *, angle: bool) -> bool:
        """Whether the handout leaves the size of a fixed angle, or length, for students to find."""
        if self.show_table and self.notation in ("dh", "screws"):
            return False
        if angle:  # a DH table's twists are in no table of joints
            return self.notation == "dh" or not self.show_joints
        return not (self.show_figure or self.show_joints)

    @property
    def typical_params(self) -> dict[str, float]:
        """A value for every param: the middle of each range."""
        return {**self.fixed, **{name: (a + b) / 2 for name, (a, b) in self.ranges.items()}}


@dataclass(frozen=True, eq=False, kw_only=True)
class MechanismSpec:
    name: str
    title: str
    description: str = ""
    image: str | None = None
    model: Mechanism  # its joints have `at` either all or none
