format: 1
id: scara-mixed
title: A SCARA from its figure
statement: |
  The figure is all that you get of this robot, as in an exam. Read its pose from the drawing, turn
  your formulas into code, and write up one derivation for the staff to read.

credit: {follows-from: 0.8}

robots:
  arm:
    title: SCARA
    chain: Tz(l0) Rz(q1) Ty(l1) Rz(q2) Ty(l2) Rz(q3) Tz(-q4)
    joints: {q1: [-pi, pi], q2: [-pi, pi], q3: [-pi, pi], q4: [0.05, 0.3]}
    params: {l0: [0.7, 0.9], l1: [0.45, 0.6], l2: [0.25, 0.4]}
    show: [figure]

exercises:
  - answer: T
    task: pose
    points: 3
    show_example: false
    title: Pose of the tool
    statement: Follow the arm from the base to the tool, and write down the $4 \times 4$ matrix.

  - function: jacobian
    task: jacobian
    points: 3
    title: Jacobian, as code
    statement: Each column follows from its joint's axis and the way from there to the tool.

  - answer: singular
    task: singular_conditions
    points: 2
    title: Singular configurations
    statement: When do the four joints give fewer than four independent motions?

  - answer: derivation
    task: manual
    rubric: {Columns of $J$ derived: 2, Rank argued: 1, Lost direction sketched: 1}
    title: Why it is singular there
    statement: |
      Derive the condition above from the columns of $J$. Sketch the arm from above in such a
      configuration, with the direction in which the tool cannot move.
