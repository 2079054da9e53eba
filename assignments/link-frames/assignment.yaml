format: 1
id: link-frames
title: An arm, link by link
statement: |
  A planner needs more than the tool's pose: it must know where the elbow is, and where the camera on the
  forearm looks. Build the forward kinematics of a four-axis arm from its single links, and take from it
  each piece that is asked for.

credit: {follows-from: 0.8}
edge_cases: 0.2

robots:
  arm:
    title: Four-axis arm
    dh:
      - {d: d1, alpha: 90 deg, theta: q1}
      - {a: a2, theta: q2}
      - {a: a3, alpha: -90 deg, theta: q3}
      - {a: 0.1, theta: q4}
    params: {d1: 0.3, a2: [0.4, 0.6], a3: [0.2, 0.35]}
    show_table: true

exercises:
  - function: third_link
    task: link_transform
    link: 3
    relative_to: previous
    args: [q3, a3]
    points: 1
    title: One row of the table
    statement: Turn the third row into a matrix.

  - function: elbow_frame
    task: link_transform
    link: 2
    points: 1
    title: The elbow's frame
    statement: Stop the product after two links.

  - function: home
    task: home_pose
    points: 1
    title: The home pose
    statement: Read it from the figure, then compare it with your product.

  - function: orientation
    task: orientation
    points: 1
    title: The orientation alone
    statement: Which of the arguments can it not depend on?

  - function: joint_centres
    task: link_points
    points: 2
    title: Joint centres
    statement: These are the points that a stick figure of the arm joins.

  - function: markers
    task: link_points
    points:
      - {link: 2, at: [-a2 / 2, 0.05, 0]}
      - {link: 3, at: [-0.04, 0, 0.06]}
      - {link: 4, at: [0, 0.03, 0]}
    worth: 2
    title: Markers on the links
    statement: A motion capture system follows three markers that are glued to the arm.

  - function: angular_jacobian
    task: jacobian
    rows: angular
    points: 1
    title: The angular rows of J
    statement: Each column is a joint's axis. Which frame holds it?

  - function: linear_jacobian
    task: jacobian
    rows: linear
    method: numeric
    points: 2
    title: The linear rows of J
    statement: Nudge one joint at a time, and watch the last joint centre.
