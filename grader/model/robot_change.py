"""One way in which the robot that a student's answers describe differs from the handout's."""

from msgspec import Struct


class RobotChange(Struct, frozen=True):
    """The values are in the spec's units. Both are 0 where the feedback may not quote them."""

    id: str  # of the mistake
    joint: int  # how many joints come before it
    yours: float
    right: float
