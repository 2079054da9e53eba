format: 1
id: scara
title: The SCARA arm and its workspace
statement: |
  A SCARA picks parts from above and sets them down again. Its joints have stops, as real joints do,
  so a solution on paper is not always one that the robot can take. Draw the workspace from above
  before you write any code.

tasks: tasks.py
credit: {follows-from: 0.8}
edge_cases: 0.2

robots:
  arm:
    title: SCARA arm
    chain: Tz(l0) Rz(q1) Ty(l1) Rz(q2) Ty(l2) Rz(q3) Tz(-q4)
    joints: {q1: [-110 deg, 110 deg], q2: [-100 deg, 140 deg], q3: [-pi, pi], q4: [0, 0.4]}
    params: {l0: 0.6, l1: [0.4, 0.55], l2: [0.25, 0.35]}

exercises:
  - function: fk
    task: pose
    points: 2
    title: Pose of the tool
    statement: Find the gripper's pose. Note where the arm points at $q = 0$.

  - function: jacobian_size
    task: jacobian_size
    title: Enough joints?
    statement: Could this arm hold a part at any pose in space? Classify it for that task.

  - function: is_reachable
    task: reachable
    space: xyz
    points: 3
    title: Workspace
    statement: |
      Decide whether the gripper can get to a point. Where one elbow solution runs into a stop, the
      other may not.

  - function: ik
    task: ik
    limits: respected
    points: 3
    title: Inverse kinematics within the stops
    statement: Find joint values that the robot can really take, for a given pose of the gripper.

  - function: jacobian
    task: jacobian
    points: 2
    title: Jacobian
    statement: Find the Jacobian. Some rows are zero in every configuration. What do they mean?

  - function: speed
    task: tool_speed
    title: A speed monitor
    statement: |
      While a person is in the cell, the gripper has to move slowly. Compute the speed that the
      safety controller watches.
