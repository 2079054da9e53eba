format: 1
id: elbow-rrr
title: The elbow arm
statement: |
  A waist, a shoulder and an elbow are the first three joints of most industrial robots. The
  shoulder and the elbow move in a vertical plane, which the waist turns. Solve the problem in that
  plane first, where you know the answers from the planar arm.

credit: {follows-from: 0.8}
edge_cases: 0.2

robots:
  arm:
    title: Elbow arm
    chain: Rz(q1) Tz(l1) Ry(-q2) Tx(l2) Ry(-q3) Tx(l3)
    joints: {q1: [-pi, pi], q2: [-90 deg, 90 deg], q3: [-pi, pi]}
    params: {l1: 0.4, l2: [0.3, 0.8], l3: [0.2, 0.6]}
    space: xyz

exercises:
  - function: tip
    task: position
    title: Position of the tip
    statement: Find the tip's height and its distance from the waist's axis, then its coordinates.

  - function: fk
    task: pose
    points: 2
    title: Pose of the tool
    statement: |
      Add the tool's orientation. Take care with the sense in which the shoulder and the elbow turn.

  - function: jacobian
    task: jacobian
    space: se3
    points: 3
    title: Jacobian
    statement: |
      Find the matrix that maps joint rates to the tool's linear and angular velocity. The axes of
      the shoulder and the elbow move with the waist.

  - function: is_singular
    task: is_singular
    det_below: 1e-3
    points: 2
    title: Singular configurations
    statement: |
      Factor the determinant of the linear part of the Jacobian, and sketch the arm where each
      factor vanishes. The algebra is shortest in the tool's axes.

  - function: torques
    task: joint_torques
    space: se3
    frame: tool
    order: angular-first
    points: 2
    title: Torques for a measured wrench
    statement: |
      A sensor in the tool measures the moment and the force with which the tool acts on a
      workpiece, in its own axes. Find the joint torques that produce them.
