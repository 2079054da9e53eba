from itertools import pairwise

import numpy as np
import pytest

from reference import ModelError
from reference.mobility import Joint, Mechanism, constraints


def pins(links, points):
    return [Joint("R", pair, at) for pair, at in zip(pairwise(links), points, strict=True)]


def ring(radius, degrees, height=0):
    return [(radius * np.cos(a), radius * np.sin(a), height) for a in np.radians(degrees)]


def platform(base_joint):
    feet = ring(2, [-15, 15, 105, 135, 225, 255])
    heads = np.add(ring(1, [-45, 45, 75, 165, 195, 285], 1.5), [0.1, 0.2, 0])
    return [
        joint
        for k, (foot, head) in enumerate(zip(feet, heads, strict=True))
        for joint in (
            Joint(base_joint, ("ground", f"lower{k}"), foot),
            Joint("P", (f"lower{k}", f"upper{k}"), axis=head - foot),
            Joint("S", (f"upper{k}", "top"), head),
        )
    ]


G, Z = "ground", (0, 0, 1)
POINTS = [(0, 0), (0.2, 1), (2, 1.5), (3, 0)]
OPEN = pins([G, *"abcd"], POINTS)
FOUR_BAR = pins([G, *"abc", G], POINTS)
LEGS = zip(ring(3, [0, 120, 240]), ring(2, [40, 170, 275]), ring(1, [10, 130, 250]), strict=True)
PARALLEL = [j for k, at in enumerate(LEGS) for j in pins([G, f"a{k}", f"b{k}", "top"], at)]


def cranks(last_x):
    ends = [((0, 0), (0.5, 1)), ((1, 0), (1.5, 1)), ((2, 0), (last_x, 1))]
    return [j for k, at in enumerate(ends) for j in pins([G, f"crank{k}", "bar"], at)]


SCARA = [
    Joint(k, ends, (n, 0, 0), Z)
    for n, (k, ends) in enumerate(zip("RRRP", pairwise([G, *"abcd"]), strict=True))
]
SHARED = [*pins([G, *"ab"], POINTS[:2]), Joint("R", tuple("bcd"), (2, 1.5))]
SHARED += [Joint("R", ("c", G), (3, 0)), *pins([*"de", G], [(4, 2), (5, 0)])]
SCREW = [
    Joint("R", (G, "screw"), (1, 0, 0), Z),
    Joint("H", ("screw", "nut"), (1, 0, 2), Z, pitch=0.01),
    Joint("P", ("nut", G), axis=Z),
]
HOOKE = [Joint("R", j.links, (0, 0, 0), np.add(j.at, Z)) for j in FOUR_BAR]

# Joints and m; then links, joints, Grübler's count, the true mobility and the topology.
TABLE = {
    "open 4R": (OPEN, 3, (5, 4, 4, 4, "open")),
    "with a fixed joint": ([*OPEN, Joint("fixed", ("d", "e"))], 3, (6, 5, 4, 4, "open")),
    "5R tree": ([*OPEN, Joint("R", ("b", "e"), (1, 2))], 3, (6, 5, 5, 5, "tree")),
    "four-bar": (FOUR_BAR, 3, (4, 4, 1, 1, "closed")),
    "two grounds": (
        [*pins([G, *"abc", "wall"], POINTS), Joint("fixed", ("wall", G))],
        3,
        (5, 5, 1, 1, "closed"),
    ),
    "3-RRR": (PARALLEL, 3, (8, 9, 3, 3, "closed")),
    "three parallel cranks": (cranks(2.5), 3, (5, 6, 0, 1, "closed")),
    "one crank askew": (cranks(2.501), 3, (5, 6, 0, 0, "closed")),
    "SCARA": (SCARA, 6, (5, 4, 4, 4, "open")),
    "6-UPS": (platform("U"), 6, (14, 18, 6, 6, "closed")),
    "6-SPS, whose legs spin": (platform("S"), 6, (14, 18, 12, 12, "closed")),
    "six-bar with a shared pin": (SHARED, 3, (6, 7, 1, 1, "closed")),
    "lead screw": (SCREW, 6, (3, 3, -3, 1, "closed")),
    "spherical four-bar": (HOOKE, 6, (4, 4, -2, 1, "closed")),
    "shaft in two sleeves": (
        [Joint("C", (G, "a"), (0, 0, z), Z) for z in (0, 1)],
        6,
        (2, 2, -2, 2, "closed"),
    ),
}


@pytest.mark.parametrize("name", TABLE)
def test_counts(name):
    joints, body_freedom, expected = TABLE[name]
    for listed in (joints, joints[::-1]):
        m = Mechanism(listed, body_freedom)
        assert (
            len(m.links),
            m.joint_count,
            m.grubler(),
            m.true_mobility(),
            m.topology(),
        ) == expected


def test_constraints():
    assert [constraints(kind, 6) for kind in ("fixed", *"RPHCUS")] == [6, 5, 5, 5, 4, 4, 3]


@pytest.mark.parametrize(
    ("call", "cause"),
    [
        (lambda: Joint("Q", (G, "a")), "one of"),
        (lambda: Joint("R", ("a", "a")), "different links"),
        (lambda: Joint("R", (G, "a"), axis=(0, 0, 0)), "zero"),
        (lambda: Joint("R", (G, "a"), at=(0, np.nan)), "finite"),
        (lambda: Mechanism(OPEN, 4), "3 freedoms"),
        (lambda: Mechanism(OPEN, 3, "floor"), "floor"),
        (lambda: Mechanism(OPEN, 6).true_mobility(), '"axis"'),
        (lambda: Mechanism([Joint("R", (G, "a"))], 3).true_mobility(), '"at"'),
        (lambda: Mechanism(OPEN[::2], 3).true_mobility(), "not connected"),
    ],
)
def test_bad_mechanisms(call, cause):
    with pytest.raises(ModelError, match=cause):
        call()
