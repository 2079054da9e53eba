format: 1
id: corpus-planar-rr
robots:
  arm:
    chain: Rz(q1) Tx(l1) Rz(q2) Tx(l2)
    joints: [q1, q2]
    params: {l1: [0.6, 1.0], l2: [0.3, 0.55]}
    space: xy
    masses: [{link: 1, mass: 2.0, at: [-l1/2, 0, 0]}, {link: 2, mass: 1.5, at: [-l2/2, 0, 0]}]
exercises:
  - {function: fk, task: position}
  - {function: jacobian, task: jacobian}
  - {function: is_singular, task: is_singular, det_below: 1e-3}
  - {function: torques, task: joint_torques}
  - {function: manipulability, task: manipulability, measure: mu2}
  - {function: isotropy, task: manipulability, measure: mu1}
  - {function: joint_rates, task: joint_velocities, method: inverse}
  - {function: ik, task: ik_all}
  - {function: tip_force, task: tool_wrench}
  - {function: gravity, task: gravity_torques}
  - {function: follow, task: resolved_rate, steps: 5}
