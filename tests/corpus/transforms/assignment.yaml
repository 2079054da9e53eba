format: 1
id: corpus-transforms
exercises:
  - {function: se2, task: se2_matrix}
  - {function: rpy, task: rpy_to_rotation}
  - {function: to_rpy, task: rotation_to_rpy}
  - {function: rodrigues, task: rotation_exp}
  - {function: invert, task: invert_pose}
  - {function: compose, task: compose_poses}
  - {function: move_point, task: transform_point}
  - {function: adjoint, task: adjoint, order: angular-first}
