format: 1
id: closed-form-ik
title: Every solution
statement: |
  A controller that knows every way to reach a target can choose the best. All the arms here come down
  to one triangle, the two-link arm, once you have found the right point to aim it at. Write that step
  once, and use it each time.

credit: {follows-from: 0.8, branch-missed: 0.4}

robots:
  rrr:
    title: Planar RRR
    chain: Rz(q1) Tx(l1) Rz(q2) Tx(l2) Rz(q3) Tx(0.15)
    params: {l1: [0.5, 0.7], l2: [0.3, 0.45]}
    space: se2
  prr:
    title: Planar PRR
    chain: Rz(30 deg) Tx(q1) Rz(q2) Tx(l2) Rz(q3) Tx(0.15)
    joints: {q1: [-0.5, 0.5], q2: [-pi, pi], q3: [-pi, pi]}
    params: {l2: [0.3, 0.5]}
    space: se2
  elbow:
    title: Elbow arm
    chain: Rz(q1) Tz(0.4) Ry(-q2) Tx(l2) Ry(-q3) Tx(l3)
    joints: {q1: [-150 deg, 150 deg], q2: [-30 deg, 170 deg], q3: [-pi, pi]}
    params: {l2: [0.5, 0.7], l3: [0.3, 0.45]}
    space: xyz
  six:
    title: Elbow arm with a spherical wrist
    chain: Rz(q1) Tz(0.4) Ry(-q2) Tx(0.6) Ry(-q3) Tx(0.45) Rx(q4) Ry(q5) Rx(q6) Tx(0.1)

exercises:
  - function: planar_rrr
    task: ik_all
    robot: rrr
    points: 2
    title: Three links in the plane
    statement: The target's angle tells you where the third joint must be.

  - function: planar_prr
    task: ik_all
    robot: prr
    points: 2
    title: An arm on a slanted rail
    statement: Look at the third joint from the rail. Where does a circle about it meet the rail?

  - function: elbow_all
    task: ik_all
    robot: elbow
    points: 3
    title: The elbow arm
    statement: The arm can face the target, or turn its back and reach over.

  - function: elbow_allowed
    task: ik_all
    robot: elbow
    limits: respected
    points: 1
    title: Within the limits
    statement: Keep only the solutions that the real joints can take.

  - function: elbow_up
    task: ik
    robot: elbow
    branch: q3 < 0 and l2*cos(q2) + l3*cos(q2 + q3) > 0
    points: 1
    title: Elbow up
    statement: To keep clear of the table, face the target and hold the elbow above the line to it.

  - function: six_axes
    task: ik_all
    robot: six
    points: 4
    title: Six axes
    statement: Place the wrist's centre with three joints. The wrist can then turn the tool in two ways.
