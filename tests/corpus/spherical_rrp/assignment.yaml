format: 1
id: corpus-spherical-rrp
robots:
  arm:
    chain: Rz(q1) Tz(h) Ry(-q2) Tx(q3) Ry(pi/2) Rz(-pi/2)
    joints: {q1: [-pi, pi], q2: [-pi, pi], q3: [-1, 1]}
    params: {h: [0.3, 0.7]}
    space: xyz
exercises:
  - {function: fk, task: position}
  - {function: jacobian, task: jacobian, space: se3}
  - {function: jacobian_tool, task: jacobian, frame: tool}
  - {function: is_singular, task: is_singular}
  - {function: torques, task: joint_torques, frame: tool}
