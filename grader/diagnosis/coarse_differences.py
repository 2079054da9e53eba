"""Differences over a long step look like the Jacobian of a turned and shortened arm."""

from __future__ import annotations

import numpy as np

from grader.compare.attempt import Attempt
from grader.model.rerun import Rerun
from reference.jacobian_forms import form_matrix

_STEPS = (1.0, 0.5, 0.2, 0.1, 0.05, 0.01)  # that people type, and that are too long to pass


def has_coarse_differences(attempt: Attempt, rerun: Rerun) -> bool:
    """Whether a Jacobian's linear part is the tip's forward or backward difference."""
    case, *other_robots = rerun.cases(attempt.practice)
    yours = attempt.raw[: attempt.practice]
    shape = len(case.setup.rows), case.robot.dof
    if other_robots or attempt.transposed or yours.shape[1:] != shape:
        return False
    pose, true = case.robot.pose_and_jacobian(case.q, case.params)
    form = form_matrix(pose, case.setup.jacobian_kind)[..., case.setup.rows, :]
    slack = float(attempt.slack(attempt.yours)[: attempt.practice].max())
    for step in (*_STEPS, *np.negative(_STEPS)):
        ahead = case.robot.pose(case.q + step * np.eye(case.robot.dof)[:, None], case.params)
        matrix = true.copy()
        matrix[:, :3] = np.moveaxis((ahead - pose)[..., :3, 3], 0, -1) / step
        theirs = form @ matrix
        rows = np.abs(theirs - form @ true).max(axis=(0, 2)) > slack
        if rows.any() and np.abs(theirs - yours)[:, rows].max() <= slack:
            return True
    return False
