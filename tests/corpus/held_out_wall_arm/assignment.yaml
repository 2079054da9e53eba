format: 1
id: held-out-wall-arm
robots:
  arm:
    description: Two links in a vertical plane, upright at zero, on a hinge that tilts the plane.
    chain: Rx(q1) Tz(l1) Ry(q2) Tz(l2) Ry(q3) Tz(l3)
    joints: [q1, q2, q3]
    params: {l1: 0.25, l2: 0.62, l3: 0.41}
    space: xyz
exercises:
  - {function: fk, task: position}
  - {function: velocity, task: tool_velocity}
  - {function: is_singular, task: is_singular, det_below: 2e-3}
  - {function: torques, task: joint_torques}
