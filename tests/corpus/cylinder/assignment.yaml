format: 1
id: corpus-b-cylinder
robots:
  arm:
    description: A cylindrical arm whose boom is set off to one side, with a hanging gripper.
    chain: Rz(q1) Tz(h + q2) Ty(e) Tx(q3) Tz(-g)
    joints: {q1: [-pi, pi], q2: [0, 0.8], q3: [0.2, 1]}
    params: {h: [0.5, 0.7], e: [0.25, 0.4], g: [0.08, 0.18]}
    space: xyz
exercises:
  - {function: fk, task: position}
  - {function: jacobian, task: jacobian, space: se3}
  - {function: velocity, task: tool_velocity}
  - {function: torques, task: joint_torques, frame: tool}
