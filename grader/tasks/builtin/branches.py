"""The branch that `ik` requires, as a condition on the joints."""

from __future__ import annotations

from typing import Any

import numpy as np

from grader.compare.conditions import holds
from grader.model.arrays import Flags
from grader.model.setup import Setup
from grader.tasks.api import Unsuitable
from grader.tasks.case import Case, objects
from grader.tasks.draw import Dice, Draw
from grader.tasks.guards import model_of, spec_of
from reference.arrays import Array
from reference.errors import ModelError

_CLEAR = 0.02  # of a joint's range: so far must a solution be from the branch's border
_RAREST = 0.02  # the least share of the configurations that a branch may hold
_PROBES = 1000


def on_branch(case: Case, q: Array) -> Flags:
    """Whether each configuration meets the condition, and would with any one joint moved a bit."""
    robot, condition = case.robot, case.option("branch")
    if condition is None:
        return np.ones(len(q), dtype=bool)
    nudges = np.diag(_CLEAR * np.ptp(spec_of(case.setup).limits, axis=1))
    around = q + np.vstack([0 * nudges[0], nudges, -nudges])[:, None]
    met = holds(condition, around, robot.periodic, robot.joint_names, case.params)
    return np.asarray(met.all(axis=0))


def has_the_branch(setup: Setup) -> None:
    if setup.options["branch"] is None:
        return
    spec, robot = spec_of(setup), model_of(setup)
    dice, params = Dice(np.random.default_rng(0)), spec.typical_params
    low, high = spec.limits.T
    within = dice.spread(low, high, _PROBES)
    anywhere = dice.spread(low - 2 * np.pi, high + 2 * np.pi, _PROBES)
    try:
        share = on_branch(Case(setup, robot, within, params, {}), within).mean()
        always = holds(setup.options["branch"], anywhere, robot.periodic, robot.joint_names, params)
    except ModelError as error:
        raise Unsuitable(f"in its branch, {error}") from None
    if always.all():
        raise Unsuitable("its branch holds everywhere. Angles count from -pi to pi there")
    if share < _RAREST:
        raise Unsuitable(
            "hardly any configuration within the limits is on its branch. Angles count from -pi "
            "to pi there"
        )


def cases_on_branch(draw: Draw) -> Case:
    if draw.setup.options["branch"] is None:
        return draw.generic()
    case = draw.generic(int(max(2 * draw.count, 20) / _RAREST))
    return case.take(np.flatnonzero(on_branch(case, case.q))[: draw.count])


def branch_data(case: Case) -> dict[str, Any]:
    """What the comparison needs, for each case: the condition, the joints' names and the params."""
    if case.option("branch") is None:
        return {}
    names = case.robot.joint_names
    params = [{name: float(v[k]) for name, v in case.params.items()} for k in range(len(case))]
    return {"branch": objects([[case.option("branch"), names, each] for each in params])}
