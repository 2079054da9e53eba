format: 1
id: six-axis
title: A six-axis industrial arm
statement: |
  Put a spherical wrist on the elbow arm, and you have the robot of most factories. The last three
  axes meet in one point, the *wrist centre*. That splits each hard problem in two: the first three
  joints place the wrist centre, and the last three turn the tool about it.

  You describe the arm twice, by a Denavit–Hartenberg table and by screw axes. The two descriptions
  have different zero positions.

credit: {follows-from: 0.8}
edge_cases: 0.2

robots:
  by-dh:
    title: The arm, for a DH table
    dh:
      - {a: 0, alpha: pi/2, d: d1, theta: q1}
      - {a: a2, alpha: 0, d: 0, theta: q2}
      - {a: 0, alpha: pi/2, d: 0, theta: q3}
      - {a: 0, alpha: -pi/2, d: d4, theta: q4}
      - {a: 0, alpha: pi/2, d: 0, theta: q5}
      - {a: 0, alpha: 0, d: d6, theta: q6}
    joints: [q1, q2, q3, q4, q5, q6]
    params: {d1: 0.9, a2: [0.6, 0.8], d4: [0.35, 0.55], d6: 0.15}
    show: [figure]

  by-screws:
    title: The arm stretched out, for screw axes
    screws:
      - [0, 0, 1, 0, 0, 0]
      - [0, -1, 0, d1, 0, 0]
      - [0, -1, 0, d1, 0, -a2]
      - [1, 0, 0, 0, d1, 0]
      - [0, -1, 0, d1, 0, -a2 - d4]
      - [1, 0, 0, 0, d1, 0]
    home: Tz(d1) Tx(a2 + d4 + d6) Ry(pi/2)
    joints: [q1, q2, q3, q4, q5, q6]
    params: {d1: 0.9, a2: [0.6, 0.8], d4: [0.35, 0.55], d6: 0.15}
    show: [figure]

exercises:
  - function: fk
    task: pose
    robot: by-dh
    title: Pose from a DH table
    statement: Attach frames to the links, write down their table, and find the pose of the flange.

  - function: ik
    task: ik
    robot: by-dh
    points: 4
    title: Inverse kinematics
    statement: |
      Find the wrist centre from the target, and solve the elbow arm for it. The rotation that is
      left over belongs to the wrist. There are up to eight solutions, and you need only one.

  - function: jacobian
    task: jacobian
    robot: by-dh
    points: 2
    title: Jacobian
    statement: Build the geometric Jacobian from the frames of your table.

  - function: determinant
    task: determinant
    robot: by-dh
    order: angular-first
    points: 2
    title: The determinant
    statement: |
      Moving the tool point to the wrist centre leaves the determinant as it is, and makes one
      $3 \times 3$ block vanish. Use that to factor it. Mind the order of the rows.

  - function: singularity
    task: singularity_type
    robot: by-dh
    points: 3
    title: Naming the singularity
    statement: |
      Operators know three singularities by name. At the *wrist*, two of its axes line up. At the
      *elbow*, the arm is stretched or folded. At the *shoulder*, the wrist centre is on the first
      axis. Tell them apart.

  - function: contact_wrench
    task: tool_wrench
    robot: by-dh
    frame: tool
    order: angular-first
    points: 2
    title: Feeling a contact
    statement: Predict from the joint torques what a force sensor in the flange would read.

  - function: space_screws
    task: screw_axes
    robot: by-screws
    kind: space
    order: angular-first
    points: 2
    show_example: false
    title: Screw axes in the base frame
    statement: Read the direction of each axis, and one point on it, from the stretched arm.

  - function: body_screws
    task: screw_axes
    robot: by-screws
    kind: body
    order: linear-first
    points: 2
    show_example: false
    title: Screw axes in the tool frame
    statement: Describe the same axes from the tool, for a library that puts the linear part first.

  - function: fk_screws
    task: pose
    robot: by-screws
    title: Pose from the screws
    statement: Find the home pose, and with it the pose of the flange.
