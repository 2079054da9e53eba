format: 1
id: corpus-b-rpr
robots:
  arm:
    chain: Rz(q1) Tx(l1 + q2) Rz(q3) Tx(l3)
    joints: {q1: [-pi, pi], q2: [0, 0.5], q3: [-pi, pi]}
    params: {l1: [0.5, 0.8], l3: [0.2, 0.4]}
    space: se2
exercises:
  - {function: fk, task: position}
  - {function: pose, task: pose}
  - {function: jacobian, task: jacobian}
  - {function: torques, task: joint_torques}
