format: 1
id: corpus-scara
robots:
  arm:
    chain: Tz(l0) Rz(q1) Ty(l1) Rz(q2) Ty(l2) Rz(q3) Tz(-q4)
    joints: {q1: [-pi, pi], q2: [-pi, pi], q3: [-pi, pi], q4: [0, 0.3]}
    params: {l0: 0.46, l1: [0.4, 0.6], l2: [0.2, 0.35]}
exercises:
  - {function: fk, task: pose}
  - {function: jacobian, task: jacobian}
  - {function: body_jacobian, task: jacobian, kind: body, order: angular-first}
  - {function: torques, task: joint_torques}
