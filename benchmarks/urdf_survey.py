"""Compare every URDF in example-robot-data with Pinocchio: each link's pose and Jacobian.

The package takes 430 MB, so use a virtualenv of its own:

    python -m venv survey && survey/bin/pip install . pin example-robot-data
    survey/bin/python benchmarks/urdf_survey.py [FOLDER]
"""

from __future__ import annotations

import sys
from collections import Counter
from importlib import metadata
from pathlib import Path

import numpy as np
import pinocchio

from reference import ModelError
from reference.urdf import UrdfModel, load_urdf

TOLERANCE = 1e-9


def largest_difference(ours: UrdfModel, theirs: pinocchio.Model) -> float:
    """Over all links, at three random configurations each."""
    rng, data, largest = np.random.default_rng(0), theirs.createData(), 0.0
    for link in ours.links:
        robot, frame = ours.robot(link), theirs.getFrameId(link, pinocchio.BODY)
        # Pinocchio leaves mimic joints free, so they are driven here as the file says.
        drive, offset = np.zeros((theirs.nv, robot.dof)), np.zeros(theirs.nv)
        for joint in ours.path(link):
            if joint.kind in ("planar", "floating"):
                raise NotImplementedError(f"{joint.kind} joints have other coordinates there")
            if joint.kind != "fixed":
                row, driver = theirs.joints[theirs.getJointId(joint.name)].idx_v, ours.driver(joint)
                drive[row, robot.joint_names.index(driver.joint)] = driver.multiplier
                offset[row] = driver.offset
        for q in rng.uniform(-2, 2, (3, robot.dof)):
            full = pinocchio.integrate(theirs, pinocchio.neutral(theirs), drive @ q + offset)
            jacobian = pinocchio.computeFrameJacobian(
                theirs, data, full, frame, pinocchio.LOCAL_WORLD_ALIGNED
            )
            pinocchio.framesForwardKinematics(theirs, data, full)
            expected = data.oMf[frame].homogeneous, jacobian.reshape(6, -1) @ drive
            for mine, other in zip(robot.pose_and_jacobian(q), expected, strict=True):
                largest = max(largest, np.abs(mine - other).max(initial=0))
    return largest


def survey(paths: list[Path]) -> bool:
    """Print what happened to the files, and say whether all that Pinocchio loads agree."""
    outcomes: Counter[str] = Counter()
    links, largest = 0, 0.0
    for path in paths:
        try:
            theirs = pinocchio.buildModelFromUrdf(str(path))
        except (ValueError, RuntimeError):
            outcomes["not loaded by Pinocchio"] += 1
            continue
        try:
            ours = load_urdf(path)
            difference = largest_difference(ours, theirs)
        except (ModelError, NotImplementedError) as error:
            print(f"{path.name}: {error}")
            outcomes["not compared"] += 1
            continue
        links, largest = links + len(ours.links), max(largest, difference)
        outcomes["agree" if difference < TOLERANCE else "differ"] += 1
        if difference >= TOLERANCE:
            print(f"{path.name}: differs by {difference:.1e}")
    print(f"{len(paths)} files: {dict(outcomes)}; {links} links; largest difference {largest:.1e}")
    return outcomes["agree"] > 0 and not outcomes["differ"] and not outcomes["not compared"]


if __name__ == "__main__":
    if len(sys.argv) > 1:
        found = list(Path(sys.argv[1]).rglob("*.urdf"))
    else:
        listed = metadata.files("example-robot-data") or []
        found = [Path(file.locate()) for file in listed if file.suffix == ".urdf"]
    sys.exit(0 if survey(sorted(found)) else 1)
