id: planar-three
title: A planar arm in closed form
robots:
  arm:
    chain: Rz(q1) Tx(l1) Rz(q2) Tx(l2) Rz(q3) Tx(l3)
    params: {l1: 0.52, l2: 0.37, l3: 0.16}
    space: se2
  finger:
    dh: [[0.31, 0, 0, q1], [0.22, 0, 0, q2]]
    space: xy
exercises:
  - {function: fk, task: planar_pose, robot: arm}
  - {function: jacobian, task: jacobian, robot: arm}
  - {function: torques, task: joint_torques, robot: arm}
  - {function: ik, task: ik, robot: arm}
  - {function: finger_ik, task: ik_all, robot: finger}
