id: upright-seven
title: A seven-axis arm given in DH and solved by matrix exponentials
robots:
  arm:
    dh:
      - [0, -pi/2, 0.34, q1]
      - [0, pi/2, 0, q2]
      - [0, pi/2, 0.41, q3]
      - [0, -pi/2, 0, q4]
      - [0, -pi/2, 0.39, q5]
      - [0, pi/2, 0, q6]
      - [0, 0, 0.126, q7]
exercises:
  - {function: fk, task: pose}
  - {function: screw_list, task: screw_axes, order: angular-first}
  - {function: body_jacobian, task: jacobian, kind: body, order: angular-first}
