id: turret-sympy
title: A polar robot given by screws, with sympy matrices and a length that varies
robots:
  arm:
    screws: [[0, 0, 1, 0, 0, 0], [0, -1, 0, h, 0, 0], [0, 0, 0, 1, 0, 0]]
    home: Tz(h) Tx(0.33) Ty(0.08)
    joints: {q1: [-pi, pi], q2: [-1.2, 1.2], q3: [0, 0.5]}
    params: {h: [0.4, 0.7]}
    space: xyz
exercises:
  - {function: tip, task: position}
  - {function: holding, task: joint_torques}
  - {function: aim, task: ik}
