id: boom-helper
title: An arm with a sliding boom, given as a chain and solved with a DH helper
robots:
  arm:
    chain: >
      Rz(q1) Tz(0.41) Ry(q2) Ty(0.154) Tz(0.25) Tz(q3) Rz(q4) Ry(q5) Rz(q6) Tz(0.263)
    joints: {q1: [-pi, pi], q2: [-2, 2], q3: [0.05, 0.5], q4: [-pi, pi], q5: [-2, 2], q6: [-pi, pi]}
exercises:
  - {function: fk, task: pose}
  - {function: tip, task: position}
  - {function: jacobian, task: jacobian}
  - {function: torques, task: joint_torques}
