"""Right solutions to one short problem that differ only by habit, and so are much alike."""

import random

_JOINTS = [
    ([], "q[0]", "q[1]"),
    (["q1, q2 = q"], "q1", "q2"),
    (["q1 = q[0]", "q2 = q[1]"], "q1", "q2"),
]
_SINGULAR = [
    ["return abs(np.linalg.det(jacobian(q, l1, l2))) < 1e-3"],
    ["J = jacobian(q, l1, l2)", "d = np.linalg.det(J)", "return abs(d) < 1e-3"],
    ["return abs(l1 * l2 * np.sin(q[1])) < 1e-3"],
    ["if abs(np.linalg.det(jacobian(q, l1, l2))) < 1e-3:", "    return True", "return False"],
]
_TORQUES = [
    ["return jacobian(q, l1, l2).T @ F"],
    ["J = jacobian(q, l1, l2)", "tau = J.T @ F", "return tau"],
    ["J = jacobian(q, l1, l2)", "return np.dot(J.T, F)"],
    ["return np.transpose(jacobian(q, l1, l2)).dot(F)"],
]


def solution(dice: random.Random) -> str:
    start, a, b = dice.choice(_JOINTS)
    trig = {"s1": f"np.sin({a})", "c1": f"np.cos({a})"}
    trig |= {"s12": f"np.sin({a} + {b})", "c12": f"np.cos({a} + {b})"}
    if dice.random() < 0.4:
        order = dice.sample(list(trig), 4)
        start = [*start, *(f"{name} = {trig[name]}" for name in order)]
        trig = {name: name for name in trig}
    term = dice.choice(["{0} * {1}"] * 3 + ["{1} * {0}"]).format
    s1, c1 = term("l1", trig["s1"]), term("l1", trig["c1"])
    s12, c12 = term("l2", trig["s12"]), term("l2", trig["c12"])
    x, y = f"{c1} + {c12}", f"{s1} + {s12}"
    tips = [[f"return np.array([{x}, {y}])"], [f"x = {x}", f"y = {y}", "return np.array([x, y])"]]
    entries = [f"-{s1} - {s12}", f"-{s12}", x, c12]
    matrix = "np.array([[{}, {}], [{}, {}]])".format
    filled = [f"J[{k // 2}, {k % 2}] = {entry}" for k, entry in enumerate(entries)]
    named = [f"{name} = {entry}" for name, entry in zip("ABCD", entries, strict=True)]
    jacobians = [
        [f"return {matrix(*entries)}"],
        [f"J = {matrix(*entries)}", "return J"],
        ["J = np.zeros((2, 2))", *filled, "return J"],
        [*named, f"return {matrix(*'ABCD')}"],
    ]
    bodies = {
        "tip(q, l1, l2)": start + dice.choice(tips),
        "jacobian(q, l1, l2)": start + dice.choice(jacobians),
        "is_singular(q, l1, l2)": dice.choice(_SINGULAR),
        "torques(q, F, l1, l2)": dice.choice(_TORQUES),
    }
    functions = ("\n    ".join([f"def {head}:", *lines]) for head, lines in bodies.items())
    return "\n\n".join(["import numpy as np", *functions]) + "\n"
