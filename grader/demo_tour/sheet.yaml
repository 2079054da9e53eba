id: two-links-on-paper
title: A two-link arm, on paper
robots:
  arm:
    title: Planar RR arm
    chain: Rz(q1) Tx(l1) Rz(q2) Tx(l2)
    params: {l1: [0.6, 1.0], l2: [0.3, 0.55]}
    space: xy
exercises:
  - {answer: p, task: position, title: Position of the tip}
  - {answer: J, task: jacobian, title: Jacobian, points: 2}
  - {answer: detJ, task: determinant, title: Determinant}
