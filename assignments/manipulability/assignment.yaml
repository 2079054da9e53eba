format: 1
id: manipulability
title: Manipulability
statement: |
  Between singular and not singular lies a question of degree: how well can the tip move, and how
  hard can it push, in each direction? Plot your answers at the tip for a few configurations. You
  will see why you write with a bent arm, and push a heavy door with a straight one.

credit: {follows-from: 0.8}
edge_cases: 0.2

robots:
  arm:
    title: Planar RR arm
    chain: Rz(q1) Tx(l1) Rz(q2) Tx(l2)
    joints: {q1: [-pi, pi], q2: [-pi, pi]}
    params: {l1: [0.6, 1.0], l2: [0.25, 0.5]}
    space: xy

exercises:
  - function: velocity_ellipse
    task: velocity_ellipsoid
    points: 2
    title: The velocity ellipse
    statement: The Jacobian maps the circle $\lVert\dot q\rVert = 1$ to an ellipse. Find its axes.

  - function: force_ellipse
    task: force_ellipsoid
    points: 2
    title: The force ellipse
    statement: Do the same for the circle $\lVert\tau\rVert = 1$, and compare the two ellipses.

  - function: mu1
    task: manipulability
    measure: mu1
    title: How round?
    statement: This measure is 1 where the tip moves equally well in all directions.

  - function: mu2
    task: manipulability
    measure: mu2
    title: How large?
    statement: This measure is proportional to the ellipse's area. Which elbow angle makes it largest?

  - function: velocity_polygon
    task: velocity_polygon
    points: 2
    title: Real speed limits
    statement: |
      Each motor has a top speed of its own, so the possible joint rates fill a rectangle, not a
      circle. Find the velocities that the tip can have.

  - function: force_polygon
    task: force_polygon
    points: 2
    title: Real torque limits
    statement: Each motor has a largest torque too. Find the forces that the tip can exert.

  - function: tool_velocity_polygon
    task: velocity_polygon
    frame: tool
    title: Speeds seen from the tool
    statement: Find the velocities along and across the last link. Which joint angle drops out?

  - function: tool_force_polygon
    task: force_polygon
    frame: tool
    title: Forces seen from the tool
    statement: A drill points along the last link. Find the forces along and across it.
