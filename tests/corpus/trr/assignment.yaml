format: 1
id: corpus-trr
robots:
  arm:
    chain: Tz(q1) Ty(l1) Rz(-q2) Ty(l2) Rz(-q3) Ty(l3)
    joints: {q1: [0, 1], q2: [-pi, pi], q3: [-pi, pi]}
    params: {l1: [0.8, 1.2], l2: [0.3, 0.5], l3: [0.55, 0.75]}
    space: xyz
exercises:
  - {function: fk, task: position}
  - {function: jacobian, task: jacobian}
  - {function: velocity, task: tool_velocity}
  - {function: joint_rates, task: joint_velocities, method: inverse}
  - {function: is_singular, task: is_singular}
  - {function: holding, task: holding_torques}
