format: 1
id: held-out-rail
robots:
  arm:
    description: A planar two-link arm on a carriage that runs along a rail.
    chain: Tx(q1) Ty(h) Rz(q2) Tx(l1) Rz(q3) Tx(l2)
    joints: {q1: [-1, 1], q2: [-pi, pi], q3: [-pi, pi]}
    params: {h: [0.1, 0.2], l1: [0.6, 0.9], l2: [0.3, 0.5]}
    space: se2
exercises:
  - {function: fk, task: position}
  - {function: jacobian, task: jacobian}
  - {function: is_singular, task: is_singular, det_below: 0.01}
  - {function: torques, task: joint_torques, frame: tool}
