format: 1
id: trr
title: A two-link arm on a lift
statement: |
  A lift carries a horizontal arm with two revolute joints. This homework goes from positions to
  velocities and back, and ends with a small controller. Look closely at the zero position and at
  the positive direction of each joint: they differ from those of the planar arm.

credit: {follows-from: 0.8}
edge_cases: 0.2

robots:
  arm:
    title: TRR arm
    chain: Tz(q1) Ty(l1) Rz(-q2) Ty(l2) Rz(-q3) Ty(l3)
    joints: {q1: [0.2, 1.2], q2: [-pi, pi], q3: [-pi, pi]}
    params: {l1: [1.2, 1.5], l2: [0.6, 0.8], l3: [0.85, 1.1]}
    space: xyz

exercises:
  - function: tip
    task: position
    title: Position of the tip
    statement: Draw the arm from above, and find the tip's three coordinates.

  - function: fk
    task: pose
    points: 2
    title: Pose of the tool
    statement: Add the tool's orientation. About which axis can it turn, and in which sense?

  - function: jacobian
    task: jacobian
    points: 3
    title: Jacobian
    statement: |
      Differentiate the tip's position with respect to each joint. The lift's column has other
      units than the rest; make sure that you can say why.

  - function: is_singular
    task: is_singular
    points: 2
    title: Singular configurations
    statement: Decide whether the tip has lost a direction of motion. Which joints matter?

  - function: torques
    task: joint_torques
    points: 2
    title: Joint efforts
    statement: |
      The tip presses on a workpiece. Find the force of the lift and the torques of the two motors.

  - function: tip_velocity
    task: tool_velocity
    title: Forward velocity
    statement: The encoders report the joint rates $\dot q$. How fast does the tip move?

  - function: joint_rates
    task: joint_velocities
    method: inverse
    title: Inverse velocity
    statement: |
      Now the tip's velocity is prescribed. Find the joint rates, and watch what happens to them as
      the arm straightens.

  - function: follow_line
    task: resolved_rate
    steps: 5
    points: 2
    title: Resolved-rate control
    statement: |
      Move the tip along a straight line without solving the inverse kinematics: find the joint
      rates, hold them for a time $\Delta t$, and repeat.
