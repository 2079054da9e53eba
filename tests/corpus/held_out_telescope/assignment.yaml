format: 1
id: held-out-telescope
robots:
  arm:
    description: A pan-tilt base with a telescopic boom and a pitching hand.
    convention: modified
    dh:
      - {d: 0.52, theta: q1}
      - {a: 0.11, alpha: -pi/2, theta: q2}
      - {a: 0.07, alpha: pi/2, d: q3}
      - {alpha: -pi/2, theta: q4}
    tool: Tx(0.19)
    joints: {q1: [-pi, pi], q2: [-pi, pi], q3: [0.3, 0.9], q4: [-pi, pi]}
exercises:
  - {function: fk, task: pose}
  - {function: jacobian, task: jacobian}
  - {function: torques, task: joint_torques, frame: tool}
  - {function: velocity, task: tool_velocity}
