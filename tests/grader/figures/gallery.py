"""Robots to draw, in every notation, most of which no shipped assignment has."""

import numpy as np

from grader.model.robots import Mass, MechanismSpec, RandomStructure, RobotSpec
from reference import Robot
from reference.expression import Expression
from reference.mobility import Joint, Mechanism


def spec(model, notation="chain", **more):
    lengths = np.resize([0.5, 0.45, 0.35, 0.2, 0.3], len(model.param_names))
    return RobotSpec(
        name="arm",
        title="Arm",
        notation=notation,
        model=model,
        limits=np.tile([-3.0, 3.0], (model.dof, 1)),
        fixed=dict(zip(model.param_names, map(float, lengths), strict=True)),
        **more,
    )


def chain(text, **more):
    return spec(Robot.from_chain(text), **more)


def mass(link, step, *at):
    return Mass(link, step, Expression.parse(1 + link), tuple(map(Expression.parse, at)))


def family(form, types):
    random = RandomStructure(form, (2, 6), types)
    return RobotSpec(name="any", title="Any", notation="random", random=random, limits=np.empty(0))


UR = [
    [0, "pi/2", 0.089159, "q1"],
    [-0.425, 0, 0, "q2"],
    [-0.39225, 0, 0, "q3"],
    [0, "pi/2", 0.10915, "q4"],
    [0, "-pi/2", 0.09465, "q5"],
    [0, 0, 0.0823, "q6"],
]
STANFORD = [
    [0, "-pi/2", "d1", "q1"],
    [0, "pi/2", "d2", "q2"],
    [0, 0, "q3", 0],
    [0, "-pi/2", 0, "q4"],
    [0, "pi/2", 0, "q5"],
    [0, 0, "d6", "q6"],
]
PANDA = [
    [0, 0, 0.333, "q1"],
    [0, "-pi/2", 0, "q2"],
    [0, "pi/2", 0.316, "q3"],
    [0.0825, "pi/2", 0, "q4"],
    [-0.0825, "-pi/2", 0.384, "q5"],
    [0, "pi/2", 0, "q6"],
    [0.088, "pi/2", 0.107, "q7"],
]
SCREWS = [
    [0, 0, 1, 0, 0, 0],
    [0, -1, 0, "H", 0, 0],
    [0, -1, 0, "H", 0, "-L1"],
    [1, 0, 0, 0, "H", 0],
    [0, -1, 0, "H", 0, "-L1-L2"],
    [1, 0, 0, 0, "H", 0],
]
BODY = [[0, 0, 1, 0, "L", 0.05], [0, 0, 0, 0, 1, 0], [0, 0.6, 0.8, 0.2, 0, 0]]

ROBOTS = {
    "rr": chain("Rz(q1) Tx(l1) Rz(q2) Tx(l2)", masses=(mass(1, 2, "-l1/2", 0, 0),)),
    "prr": chain("Tx(q1) Ty(h) Rz(-q2 + pi/2) Tx(l2) Rz(q3) Tx(l_tool) Ty(0.1)"),
    "polar": chain("Rz(30 deg) Rz(q1) Tx(L + q2) Rz(q3)"),
    "trr": chain("Tz(q1) Ty(l1) Rz(-q2) Ty(l2) Rz(-q3) Ty(l3)"),
    "spherical": chain("Rz(q1) Tz(h) Ry(-q2) Tx(q3) Ry(pi/2) Rz(-pi/2)"),
    "elbow": chain(
        "Rz(q1) Tz(l1) Ry(-q2) Tx(l2) Ry(-q3) Tx(l3)", masses=(mass(3, 6, "-l3/2", 0, 0.1),)
    ),
    "scara": chain("Tz(l0) Rz(q1) Ty(l1) Rz(q2) Ty(l2) Rz(q3) Tz(-q4)"),
    "rrpprr": chain(
        "Rz(q1) Tz(-L) Rx(q2) Ty(L) Ty(q3) Tz(L + q4) Ty(L) Ry(q5) Rz(-q6) Tz(L) Rz(pi/2) Rx(pi)"
    ),
    "gantry": chain("Tz(h) Tx(q1) Ty(q2) Tz(d - q3)"),
    "plunger": chain("Rz(q1) Tx(a) Tz(q2) Tz(-b) Rx(q3) Ty(b)"),
    "wrist": chain("Rz(q1) Ry(q2) Rz(q3)"),
    "odd": chain("Rz(q1) Tz(0.05*q1) Tz(a) Rx(alpha) Tx(b) Ry(2*q2 - q1) Rz(0.3) Tx(a + b)"),
    "ur": spec(Robot.from_dh(UR), "dh"),
    "stanford": spec(Robot.from_dh(STANFORD), "dh"),
    "panda": spec(Robot.from_dh(PANDA, modified=True), "dh"),
    "screws": spec(Robot.from_screws(SCREWS, "Tz(H) Tx(L1 + L2 + L3)"), "screws"),
    "body": spec(Robot.from_screws(BODY, "Tx(L) Tz(0.4) Rx(pi)", "body"), "screws"),
}
FAMILIES = {
    "planar": family("planar-chain", "RP"),
    "dh": family("dh", "RP"),
    "craig": family("modified-dh", "R"),
    "helical": family("space-screws", "HP"),
}


def mechanism(body_freedom, *joints):
    model = Mechanism(
        tuple(Joint(k, links.split(), *more) for k, links, *more in joints), body_freedom
    )
    return MechanismSpec(name="linkage", title="Linkage", model=model)


def platform(placed):
    joints = []
    for leg in range(6):
        low, high = np.radians(120 * (leg // 2) + np.array([15, 45]) * (-1) ** (leg + 1))
        foot = np.array([np.cos(low), np.sin(low), 0])
        top = np.array([0.6 * np.cos(high), 0.6 * np.sin(high), 1.2])
        legs = [
            ("U", f"ground lower{leg}", foot),
            ("P", f"lower{leg} upper{leg}", (foot + top) / 2, top - foot),
            ("S", f"upper{leg} platform", top),
        ]
        joints += [joint if placed else joint[:2] for joint in legs]
    return mechanism(6, *joints)


MECHANISMS = {
    "lever": mechanism(3, ("R", "ground lever")),
    "tree": mechanism(
        3, ("R", "ground a"), ("R", "a b"), ("fixed", "b c"), ("R", "a d"), ("P", "d e")
    ),
    "four-bar": mechanism(3, ("R", "ground a"), ("R", "a b"), ("R", "b c"), ("R", "c ground")),
    "slider-crank": mechanism(
        3,
        ("R", "ground crank", (0, 0)),
        ("R", "crank rod", (0.6, 0.8)),
        ("R", "rod slider", (2.5, 0)),
        ("P", "slider ground", (2.5, 0), (1, 0)),
    ),
    "shared-pin": mechanism(
        3,
        ("R", "ground a"),
        ("R", "a b d"),
        ("R", "b c"),
        ("R", "c ground"),
        ("R", "d e"),
        ("R", "e ground"),
    ),
    "3-rrr": mechanism(
        3,
        *(
            ("R", links.format(k))
            for k in "123"
            for links in ("ground a{0}", "a{0} b{0}", "b{0} top")
        ),
    ),
    "spatial": mechanism(
        6, ("H", "ground a"), ("C", "a b"), ("S", "b c"), ("U", "c d"), ("R", "d ground")
    ),
    "platform": platform(placed=True),
    "platform-graph": platform(placed=False),
}
