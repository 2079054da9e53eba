format: 1
id: elbow-rrr-paper
title: The elbow arm, on paper
statement: |
  This arm places the wrist of most industrial robots. The tip's distance from the first axis comes
  up again and again: give it a name of its own on the answer sheet.

credit: {follows-from: 0.8, family-missed: 0.5}

robots:
  arm:
    title: Elbow RRR arm
    chain: Rz(q1) Tz(l1) Ry(-q2) Tx(l2) Ry(-q3) Tx(l3)
    params: {l1: [0.2, 0.35], l2: [0.6, 0.8], l3: [0.4, 0.55]}
    space: xyz

exercises:
  - answer: table
    task: dh_table
    convention: standard
    points: 2
    title: Standard DH table
    statement: Put each $z$ axis along the next joint's axis, in the sense in which that joint turns.

  - answer: modified
    task: dh_table
    convention: modified
    title: Modified DH table
    statement: Now each frame sits on its own joint, so the tool point needs a row of its own.

  - answer: J
    task: jacobian
    points: 3
    title: Jacobian in base axes
    statement: Find the tip's position, and differentiate it.

  - answer: Jtool
    task: jacobian
    space: se3
    frame: tool
    points: 3
    title: Jacobian in tool axes
    statement: Express the tip's velocity and the tool's angular velocity in the tool's own axes.

  - answer: detJ
    task: determinant
    title: Determinant
    statement: Turning the axes does not change it, so take the simpler of your two Jacobians.

  - answer: singular
    task: singular_conditions
    points: 2
    title: Singular configurations
    statement: Each factor of the determinant that can vanish is one kind of singularity.

  - answer: lost_stretched
    task: lost_directions
    frame: tool
    at: {q: [20 deg, 30 deg, 0], l1: 0.3, l2: 0.7, l3: 0.5}
    digits: 2
    title: The arm stretched out
    statement: In which direction can the tip not move here? Give it in tool axes.

  - answer: lost_overhead
    task: lost_directions
    frame: tool
    at: {q: [20 deg, 60 deg, 60 deg], l1: 0.3, l2: 0.6, l3: 0.6}
    digits: 2
    title: The tip above the base
    statement: And here? Sketch the arm from the side first.
