format: 1
id: corpus-b-palletiser
robots:
  arm:
    convention: modified
    dh:
      - {d: 0.45, theta: q1}
      - {a: 0.15, alpha: pi/2, theta: q2}
      - {a: l2, theta: q3}
      - {a: l3, theta: q4}
    tool: Tx(0.12)
    joints: [q1, q2, q3, q4]
    params: {l2: [0.7, 0.95], l3: [0.5, 0.65]}
exercises:
  - {function: fk, task: pose}
  - {function: jacobian, task: jacobian}
  - {function: torques, task: joint_torques, frame: tool}
  - {function: manipulability, task: manipulability, space: xyz}
