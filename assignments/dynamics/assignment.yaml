format: 1
id: dynamics
title: Dynamics
statement: |
  The elbow arm now has mass, and moves. Its equation of motion has three terms: one for accelerating,
  one for moving, and one for its weight. Start from the kinetic energy, and the first two follow from
  the mass matrix alone.

credit: {follows-from: 0.8}
edge_cases: 0.2

robots:
  arm:
    title: Elbow arm with rigid links
    chain: Rz(q1) Tz(0.4) Ry(-q2) Tx(l2) Ry(-q3) Tx(l3)
    joints: {q1: [-pi, pi], q2: [-30 deg, 135 deg], q3: [-pi, pi]}
    params: {l2: [0.55, 0.8], l3: [0.3, 0.5], m2: 4, m3: 2.5}
    masses:
      - {link: 1, mass: 5, at: [0, 0, -0.2], inertia: [0.09, 0.09, 0.06]}
      - {link: 2, mass: m2, at: [-l2 / 2, 0, 0], inertia: [0.02, m2 * l2^2 / 12, m2 * l2^2 / 12]}
      - {link: 3, mass: m3, at: [-l3 / 2, 0, 0], inertia: [0.01, 0.05, 0.04]}

exercises:
  - function: mass_matrix
    task: mass_matrix
    points: 3
    title: The mass matrix
    statement: Each link adds the motion of its centre, and its turning about that centre.

  - function: kinetic_energy
    task: kinetic_energy
    points: 1
    title: Kinetic energy
    statement: It is a quadratic form in the joint rates.

  - function: coriolis
    task: coriolis_torques
    points: 3
    title: Coriolis and centrifugal torques
    statement: Apply Lagrange's equations to the kinetic energy, and keep the terms without $\ddot q$.

  - function: gravity
    task: gravity_torques
    points: 1
    title: Weight
    statement: The Jacobians of the centres serve once more.

  - function: torques
    task: inverse_dynamics
    points: 2
    title: Inverse dynamics
    statement: A controller feeds these torques forward to follow a trajectory.

  - function: accelerations
    task: forward_dynamics
    points: 2
    title: Forward dynamics
    statement: A simulator asks the opposite question.

  - function: torques_on_the_moon
    task: inverse_dynamics
    gravity: [0, 0, -1.62]
    points: 1
    title: On the Moon
    statement: Which of the three terms change?

  - function: accelerations_in_orbit
    task: forward_dynamics
    gravity: [0, 0, 0]
    points: 1
    title: In orbit
    statement: The base is bolted to a station so heavy that it does not recoil.
