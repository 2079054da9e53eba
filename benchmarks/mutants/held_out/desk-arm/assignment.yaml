id: desk-arm
title: A five-axis arm read from its URDF into rotations and offsets
robots:
  arm: {urdf: desk.urdf}
exercises:
  - {function: gripper_pose, task: pose}
  - {function: gripper_point, task: position}
  - {function: jacobian, task: jacobian}
