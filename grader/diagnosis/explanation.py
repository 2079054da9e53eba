"""Named mistakes that reproduce a student's numbers."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from grader.mistakes.catalogue import MISTAKES
from grader.model.arrays import Array
from grader.model.mistake import Mistake
from grader.model.robot_change import RobotChange
from grader.wording.messages import Message, Text


@dataclass(frozen=True)
class Explanation:
    mistakes: tuple[Mistake, ...]
    where: Message | None = None  # names the entries, where the mistakes are confined to some

    @property
    def ids(self) -> list[str]:
        return list(dict.fromkeys(mistake.id for mistake in self.mistakes))

    @property
    def rarity(self) -> float:
        return sum(mistake.rarity for mistake in self.mistakes)


@dataclass
class Diagnosis:
    explanations: list[Explanation] = field(default_factory=list)  # all hold at once
    follows: str | None = None  # the student's own wrong function
    observations: list[Text] = field(default_factory=list)
    suspect_lines: list[str] = field(default_factory=list)  # such as "arm.urdf:17"
    # Other causes that give the same numbers. They are not spoken of, but they earn their credit.
    also_fits: list[Explanation] = field(default_factory=list)
    robot_changes: list[RobotChange] = field(default_factory=list)
    your_robot: Callable[[int], Array] | None = None  # its joints and corners in a practice case
    # (the student's value, the right one) of each constant of the robot that differs, in m or rad
    wrong_constants: list[tuple[float, float]] = field(default_factory=list)

    @property
    def ids(self) -> list[str]:
        named = [name for explanation in self.explanations for name in explanation.ids]
        if self.follows is not None:
            named.insert(0, "follows-from")
        return list(dict.fromkeys(named))

    @property
    def whole(self) -> Explanation:
        return Explanation(tuple(m for part in self.explanations for m in part.mistakes))


def likeliest(explanations: Iterable[Explanation], within: float) -> list[Explanation]:
    """The most likely of equally long explanations, then those that cannot be told from it."""
    ordered = sorted(explanations, key=lambda explanation: explanation.rarity)
    narrowed = {
        name
        for explanation in ordered
        for mistake_id in explanation.ids
        if mistake_id in MISTAKES
        for name in MISTAKES[mistake_id].narrows
    }
    specific = [e for e in ordered if not narrowed & set(e.ids)] or ordered
    by_names: dict[frozenset[str], Explanation] = {}
    for explanation in [*specific, *ordered]:
        if explanation.rarity <= specific[0].rarity + within:
            by_names.setdefault(frozenset(explanation.ids), explanation)
    return list(by_names.values())
