format: 1
id: statics
title: Statics
statement: |
  The matrix that carries velocities out to the tool also carries forces back to the joints. In this
  homework the elbow arm stands still under load. Most errors in statics are errors of sign, so ask
  each time who pushes on whom.

credit: {follows-from: 0.8}
edge_cases: 0.2

robots:
  arm:
    title: Elbow arm with masses
    chain: Rz(q1) Tz(l1) Ry(-q2) Tx(l2) Ry(-q3) Tx(l3)
    joints: {q1: [-pi, pi], q2: [-30 deg, 135 deg], q3: [-pi, pi]}
    params: {l1: 0.4, l2: [0.55, 0.8], l3: [0.3, 0.5], m2: 4, m3: 2.5}
    masses:
      - {link: 2, mass: m2, at: [-l2 / 2, 0, 0]}
      - {link: 3, mass: m3, at: [-l3 / 2, 0, 0]}
    space: xyz

exercises:
  - function: hold_force
    task: holding_torques
    points: 2
    title: Resisting a pull
    statement: Someone pulls on a rope that is tied to the tip. Keep the arm where it is.

  - function: hold_wrench
    task: holding_torques
    space: se3
    frame: tool
    order: angular-first
    points: 2
    title: Resisting a wrench
    statement: A drill in the gripper meets both a moment and a force. Keep the arm where it is.

  - function: tip_force
    task: tool_wrench
    points: 2
    title: Force without a sensor
    statement: |
      The tip rests against a fixture, and the motor currents tell you the torques. Estimate the
      force on the fixture.

  - function: free_forces
    task: structural_wrenches
    points: 2
    title: Forces that cost nothing
    statement: |
      You can stand for hours on straight knees, but not on bent ones. Find the forces at the tip
      that the structure bears with no help from the motors.

  - function: free_wrenches
    task: structural_wrenches
    space: se3
    frame: tool
    order: angular-first
    points: 2
    title: Wrenches that cost nothing
    statement: Allow moments too. Now there are such loads in every configuration.

  - function: gravity
    task: gravity_torques
    points: 3
    title: The arm's own weight
    statement: |
      Treat each link's weight as a force at its centre of mass, or differentiate the potential
      energy. The two ways must agree.

  - function: gravity_on_wall
    task: gravity_torques
    gravity: [-9.81, 0, 0]
    points: 2
    title: Mounted on a wall
    statement: The same arm is bolted to a wall, with its waist's axis level. Which motor has new work?
