format: 1
id: corpus-six-dh
robots:
  arm:
    dh:
      - {a: 0.07, alpha: pi/2, d: 0.35, theta: q1}
      - {a: 0.36, alpha: 0, d: 0, theta: q2 + pi/2}
      - {a: 0, alpha: pi/2, d: 0, theta: q3}
      - {a: 0, alpha: -pi/2, d: 0.38, theta: q4}
      - {a: 0, alpha: pi/2, d: 0, theta: q5}
      - {a: 0, alpha: 0, d: 0.065, theta: q6}
    joints: [q1, q2, q3, q4, q5, q6]
exercises:
  - {function: fk, task: pose}
  - {function: jacobian, task: jacobian, method: analytic}
  - {function: rpy_jacobian, task: jacobian, kind: analytic}
  - {function: torques, task: joint_torques}
  - {function: manipulability, task: manipulability}
