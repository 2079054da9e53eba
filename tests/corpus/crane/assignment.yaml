format: 1
id: corpus-crane
robots:
  arm:
    description: A slewing column with a lift, a tilting boom and a hook set off to one side.
    chain: Rz(q1) Tz(q2) Tx(a) Rx(q3) Ty(b) Tz(-c)
    joints: {q1: [-pi, pi], q2: [0.2, 1.2], q3: [-pi, pi]}
    params: {a: [0.2, 0.35], b: [0.6, 0.9], c: [0.4, 0.55]}
    space: xyz
exercises:
  - {function: fk, task: position}
  - {function: pose, task: pose, space: se3}
  - {function: jacobian, task: jacobian}
  - {function: torques, task: joint_torques}
