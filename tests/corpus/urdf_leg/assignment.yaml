format: 1
id: corpus-b-urdf
robots:
  arm:
    urdf: arm.urdf
exercises:
  - {function: fk, task: pose}
  - {function: jacobian_tool, task: jacobian, frame: tool}
  - {function: velocity, task: tool_velocity}
  - {function: is_singular, task: is_singular, space: xyz}
