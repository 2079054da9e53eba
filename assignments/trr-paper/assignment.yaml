format: 1
id: trr-paper
title: The arm on a lift, on paper
statement: |
  A lift carries a horizontal arm with two revolute joints. Derive its Jacobian, put in numbers, and
  invert it. Look closely at the zero position and at the positive direction of each joint.

credit: {follows-from: 0.8}

robots:
  arm:
    title: TRR arm
    chain: Tz(q1) Ty(l1) Rz(-q2) Ty(l2) Rz(-q3) Ty(l3)
    joints: {q1: [2, 16], q2: [-pi, pi], q3: [-pi, pi]}
    params: {l1: [9, 11], l2: [4, 6], l3: [7, 8.5]}
    space: xyz

exercises:
  - answer: p
    task: position
    title: Position of the tip
    statement: Draw the arm from above, and find the tip's three coordinates.

  - answer: J
    task: jacobian
    points: 2
    title: Jacobian
    statement: Differentiate the tip's position with respect to each joint.

  - answer: va
    task: tool_velocity
    at: {q: [5, 60 deg, -15 deg], qdot: [0.5, 90 deg, 45 deg], l1: 10, l2: 5, l3: 8}
    digits: 3
    title: Velocity of the tip
    statement: The lift rises at 0.5 m/s while both motors turn. Mind the units of their rates.

  - answer: vb
    task: tool_velocity
    at: {q: [15, 30 deg, -30 deg], qdot: [0.5, 90 deg, 45 deg], l1: 10, l2: 5, l3: 8}
    digits: 3
    title: The same rates elsewhere
    statement: The joints move as before, but the arm stands differently.

  - answer: detJ
    task: determinant
    title: Determinant
    statement: Expand $\det J$ along the lift's column.

  - answer: singular
    task: singular_conditions
    title: Singular configurations
    statement: Where does $J$ have no inverse?

  - answer: Jinv
    task: inverse_jacobian
    points: 2
    title: Inverse Jacobian
    statement: The lift is independent of the rest, which leaves a $2 \times 2$ block to invert.

  - answer: Jinv_a
    task: inverse_jacobian
    at: {q: [5, 60 deg, -15 deg], l1: 10, l2: 5, l3: 8}
    digits: 4
    title: The inverse in numbers
    statement: Evaluate $J^{-1}$, and check that it takes your first velocity back to the rates.
