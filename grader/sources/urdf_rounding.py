"""People write 1.57 for π/2 in a URDF. It is read as what it stands for, so that the tolerance
can stay tight enough to catch a wrong length."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace

from reference.chain import as_vector
from reference.urdf import UrdfModel

_ROUND_ANGLES = [math.radians(degrees) for degrees in range(-360, 361, 15)]
_DECIMALS = (2, 3, 4)


def stands_for(written: float, exact: float) -> bool:
    """Whether `written` is `exact`, rounded or cut off after two to four decimals."""
    return any(
        math.isclose(written * 10**decimals, shorten(exact * 10**decimals), abs_tol=1e-6)
        for decimals in _DECIMALS
        for shorten in (round, math.trunc)
    )


def with_exact_angles(tree: UrdfModel, robots_angles: Sequence[float]) -> UrdfModel:
    """The robot's own angles go first: its 0.26 is no short form of 15°."""
    own = [sign * angle for angle in robots_angles for sign in (1, -1)]

    def meant(written: float) -> float:
        if written == 0 or written in own:
            return written
        return next((a for a in (*own, *_ROUND_ANGLES) if stands_for(written, a)), written)

    joints = {
        name: replace(joint, rpy=as_vector(map(meant, joint.rpy)))
        for name, joint in tree.joints.items()
    }
    return replace(tree, joints=joints)
