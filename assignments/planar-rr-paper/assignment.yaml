format: 1
id: planar-rr-paper
title: The planar arm, on paper
statement: |
  Work with a pencil, then type your results into `answers.txt`. Any form of a formula that has the
  right value passes, so there is no need to simplify.

credit: {follows-from: 0.8}

robots:
  arm:
    title: Planar RR arm
    chain: Rz(q1) Tx(l1) Rz(q2) Tx(l2)
    params: {l1: [0.6, 1.0], l2: [0.3, 0.55]}
    space: xy

mechanisms:
  closed:
    title: The arm with its tip tied to the ground
    description: A third link joins the tip to a second pivot on the ground.
    space: planar
    joints:
      - {type: R, links: [ground, upper arm], at: [0, 0]}
      - {type: R, links: [upper arm, forearm], at: [0.5, 1.3]}
      - {type: R, links: [forearm, tie], at: [1.9, 1.6]}
      - {type: R, links: [tie, ground], at: [2.5, 0]}

exercises:
  - answer: p
    task: position
    title: Position of the tip
    statement: Add up the two links. At what angle to the $x$ axis does the second one stand?

  - answer: J
    task: jacobian
    points: 2
    title: Jacobian
    statement: Differentiate the position with respect to each joint.

  - answer: J45
    task: jacobian
    at: {q: [0, 45 deg], l1: 1, l2: 1}
    digits: 2
    title: The Jacobian in numbers
    statement: Evaluate $J$ for two links of unit length, and sketch its columns at the tip.

  - answer: detJ
    task: determinant
    title: Determinant
    statement: Find $\det J$. An angle-sum formula makes it short.

  - answer: singular
    task: singular_conditions
    points: 2
    title: Singular configurations
    statement: When does the tip lose a direction of motion?

  - answer: why
    task: choice
    choices:
      - The columns of $J$ are parallel.
      - The tip cannot move at right angles to the links.
      - A force along the links needs no joint torque.
      - The first joint no longer moves the tip.
    right: [a, c]
    title: What a singularity means
    statement: The arm is stretched out straight. Which of these statements are true?

  - answer: table
    task: dh_table
    points: 2
    title: DH table
    statement: Attach a frame to each link, and read off its four parameters.

  - answer: M
    task: mobility
    title: Mobility
    statement: How many freedoms are left when the chain is closed? Use Grübler's formula.
