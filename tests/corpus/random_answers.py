"""Seeded wrong answers that deserve no name, as cells of the corpus."""

import ast
import random

# For each robot: how many joints the formulas may read, and the exercises to answer.
TARGETS = {
    "planar_rr": (2, ["fk", "jacobian", "torques", "manipulability", "joint_rates"]),
    "planar_rrr": (3, ["fk", "jacobian", "torques"]),
    "trr": (3, ["fk", "jacobian", "holding"]),
    "spherical_rrp": (3, ["fk", "jacobian", "jacobian_tool"]),
    "elbow": (3, ["tip", "fk", "jacobian", "jacobian_tool", "torques"]),
    "scara": (4, ["fk", "jacobian", "torques"]),
    "six_dh": (6, ["fk", "jacobian", "torques"]),
    "six_screws": (6, ["fk", "body_jacobian"]),
    "random_dh": (3, ["fk", "jacobian"]),
    "crane": (3, ["fk", "jacobian", "torques"]),
}
POSES = {(robot, "fk") for robot in ("elbow", "scara", "six_dh", "six_screws", "random_dh")}
LENGTHS = {"l1", "l2", "l3", "h", "a", "b", "c"}
VECTORS = {"F", "w", "v"}


def _formula(rng, joints, arguments):
    """A sum of trigonometric terms that reads every length and vector."""
    factors = [name for name in arguments if name in LENGTHS]
    factors += [f"{name}[{rng.randrange(2)}]" for name in arguments if name in VECTORS]
    terms = []
    for factor in [*factors, "1", "1"][: max(2, len(factors))]:
        first, second = rng.sample(range(joints), 2)
        angle = f"{rng.choice([1, 2, 3])} * q[{first}] {rng.choice('+-*')} q[{second}]"
        weight = rng.choice([-1, 1]) * rng.uniform(0.2, 0.9)
        terms.append(f"{weight:.2f} * {factor} * np.{rng.choice(['sin', 'cos'])}({angle})")
    return " + ".join(terms)


def _all_formulas(rng, joints, arguments):
    formulas = ", ".join(_formula(rng, joints, arguments) for _ in range(36))
    return f"np.resize([{formulas}], value.shape)"


def _noise(rng, joints, arguments):
    """Noise that depends on the inputs alone, so that both Keys see the same answers."""
    generator = f"np.random.default_rng([{rng.randrange(1000)}, int(abs(q[0]) * 1e6)])"
    return f"value + {generator}.normal(0, {rng.choice([0.02, 0.1, 0.5])}, value.shape)"


def _one_formula(rng, joints, arguments):
    chosen = f"np.arange(value.size).reshape(value.shape) == {rng.randrange(12)} % value.size"
    return f"np.where({chosen}, {_formula(rng, joints, arguments)}, value)"


def random_cells(robot, functions):
    """Three cells for each target. `functions` holds the source of the right solution's."""
    joints, exercises = TARGETS.get(robot, (0, []))
    for exercise in exercises:
        arguments = [arg.arg for arg in ast.parse(functions[exercise]).body[0].args.args]
        listed = ", ".join(arguments)
        for spoil in (_all_formulas, _noise, _one_formula):
            rng = random.Random(f"{robot} {exercise} {spoil.__name__}")
            lines = [f"{exercise}: none"]
            if (robot, exercise) in POSES:
                lines.append("# also not-a-rotation: arbitrary entries make no rigid transform")
            if robot == "random_dh" and spoil is _all_formulas:
                lines.append("# also ignores-argument: the values do not depend on the table")
            lines += [
                functions[exercise].replace(f"def {exercise}(", "def draft("),
                f"def {exercise}({listed}):",
                f"    value = np.array(draft({listed}), dtype=float)",
                f"    return {spoil(rng, joints, arguments)}",
            ]
            yield "\n".join(lines) + "\n"
