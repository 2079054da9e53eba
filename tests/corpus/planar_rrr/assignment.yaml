format: 1
id: corpus-planar-rrr
robots:
  arm:
    chain: Rz(q1) Tx(l1) Rz(q2) Tx(l2) Rz(q3) Tx(l3)
    joints: [q1, q2, q3]
    params: {l1: [0.7, 1.0], l2: [0.45, 0.65], l3: [0.2, 0.4]}
    space: se2
exercises:
  - {function: fk, task: planar_pose}
  - {function: pose, task: pose}
  - {function: jacobian, task: jacobian, method: analytic}
  - {function: torques, task: joint_torques}
  - {function: joint_rates, task: joint_velocities, space: xy}
  - {function: damped_rates, task: joint_velocities, space: xy, method: damped}
  - {function: self_motion, task: null_space, space: xy}
