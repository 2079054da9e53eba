id: elbow-sympy
title: An elbow arm in standard DH, derived with sympy
robots:
  arm:
    dh: [[0.07, pi/2, 0.35, q1], [0.44, 0, 0, q2], [0.29, 0, 0, q3]]
    space: xyz
exercises:
  - {function: position, task: position}
  - {function: jacobian, task: jacobian}
  - {function: ik, task: ik}
