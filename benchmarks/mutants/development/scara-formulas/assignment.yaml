id: scara-formulas
title: A SCARA given by screws, with one length that varies
robots:
  arm:
    screws:
      - [0, 0, 1, 0, 0, 0]
      - [0, 0, 1, 0, -l1, 0]
      - [0, 0, 0, 0, 0, -1]
      - [0, 0, 1, 0, -l1 - l2, 0]
    home: Tx(l1) Tx(l2) Tz(h)
    joints: {q1: [-pi, pi], q2: [-2.5, 2.5], q3: [0, 0.2], q4: [-pi, pi]}
    params: {l1: [0.35, 0.5], l2: 0.275, h: 0.42}
exercises:
  - {function: fk, task: pose}
  - {function: velocity, task: tool_velocity}
  - {function: ik, task: ik}
