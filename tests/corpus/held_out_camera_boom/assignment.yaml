format: 1
id: held-out-camera-boom
robots:
  arm:
    urdf: arm.urdf
exercises:
  - {function: fk, task: pose}
  - {function: jacobian_tool, task: jacobian, frame: tool}
  - {function: torques, task: joint_torques}
  - {function: manipulability, task: manipulability, space: xyz}
