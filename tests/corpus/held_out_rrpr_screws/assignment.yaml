format: 1
id: held-out-rrpr-screws
robots:
  arm:
    description: A turning post with a nodding boom that extends, and a yawing hand.
    screws:
      - [0, 0, 1, 0, 0, 0]
      - [1, 0, 0, 0, h, 0]
      - [0, 0, 0, 0, 1, 0]
      - [0, 0, 1, b, 0, 0]
    home: Tz(h) Ty(b) Ty(c)
    joints: {q1: [-pi, pi], q2: [-pi, pi], q3: [0, 0.4], q4: [-pi, pi]}
    params: {h: [0.7, 0.9], b: [0.4, 0.6], c: [0.15, 0.3]}
exercises:
  - {function: fk, task: pose}
  - {function: space_jacobian, task: jacobian, kind: space, order: angular-first}
  - {function: body_jacobian, task: jacobian, kind: body, order: angular-first}
  - {function: torques, task: joint_torques, frame: tool, order: angular-first}
