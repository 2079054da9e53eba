format: 1
id: rrpprr
title: Velocities along a six-joint arm
statement: |
  This arm is too long for a page of trigonometry. Attach a frame to each link, write down how each
  follows from the one before, and let the computer multiply. Check your frames at $q = 0$, where
  you can read the tool's pose from the figure.

credit: {follows-from: 0.8}
edge_cases: 0.2

robots:
  arm:
    title: RRPPRR arm
    chain: >-
      Rz(q1) Tz(-L) Rx(q2) Ty(L) Ty(q3) Tz(L) Tz(q4) Ty(L)
      Ry(q5) Rz(-q6) Tz(L) Rz(pi/2) Rx(pi)
    joints:
      q1: [-pi, pi]
      q2: [-90 deg, 90 deg]
      q3: [0, 0.5]
      q4: [0, 0.5]
      q5: [-pi, pi]
      q6: [-pi, pi]
    params: {L: [0.2, 0.6]}

exercises:
  - function: fk
    task: pose
    points: 3
    title: Pose of the tool
    statement: Compose the motions of the joints and the offsets between them.

  - function: jacobian
    task: jacobian
    points: 3
    title: Geometric Jacobian
    statement: Take each joint's axis and position from your frames, and build its column.

  - function: link_velocities
    task: link_velocities
    frame: link
    order: angular-first
    points: 3
    title: Velocity propagation
    statement: |
      Work outwards from the base, which is at rest. Carry each link's velocity over to the next
      frame, and add what the joint between them contributes.

  - function: felt_velocity
    task: tool_velocity
    frame: tool
    title: The velocity that the tool feels
    statement: A camera rides on the tool. Find its velocity in its own axes.

  - function: analytic_jacobian
    task: jacobian
    kind: analytic
    points: 3
    title: Analytic Jacobian
    statement: |
      The rates of roll, pitch and yaw are not the components of the angular velocity. Find the
      axis about which each of the three angles turns, and from that the matrix that relates them.

  - function: display_rates
    task: tool_velocity
    kind: analytic
    title: What the operator sees
    statement: The control panel shows a position and three angles. How fast do these numbers change?
