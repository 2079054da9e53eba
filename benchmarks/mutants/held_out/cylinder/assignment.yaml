id: cylinder
title: A cylindrical robot in modified DH, solved in closed form
robots:
  arm:
    convention: modified
    dh: [[0, 0, 0.3, q1], [0, 0, q2, 0], [0.11, -pi/2, q3 + 0.19, 0]]
    joints: {q1: [-pi, pi], q2: [0, 0.6], q3: [0.05, 0.5]}
    space: xyz
exercises:
  - {function: position, task: position}
  - {function: jacobian, task: jacobian}
  - {function: ik, task: ik}
