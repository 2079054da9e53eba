format: 1
id: transforms
title: Frames and rigid transforms
statement: |
  Kinematics is the art of saying where one frame is, seen from another. In this homework you build
  the small toolbox that the rest of the course stands on, first in the plane, $SE(2)$, and then in
  space, $SE(3)$. We write $T_{ab}$ for the pose of frame $b$ in frame $a$.

exercises:
  - function: se2
    task: se2_matrix
    title: A pose in the plane
    statement: A cart stands at $(x, y)$ with a given heading. Write its pose as one matrix.

  - function: to_map
    task: transform_point
    space: se2
    title: Changing a point's frame
    statement: The cart, frame $b$, sees a landmark. Where is the landmark on the map, frame $a$?

  - function: compose
    task: compose_poses
    space: se2
    title: Chaining poses
    statement: |
      A scanner, frame $c$, is bolted to the cart. Find its pose on the map. Try a quarter turn and
      a step forward in both orders to see that the order matters.

  - function: inverse
    task: invert_pose
    points: 2
    title: The view back
    statement: |
      Now move to space, and find $T_{ba}$ from $T_{ab}$. You need no general matrix inverse: use
      what you know about rotation matrices.

  - function: rotation
    task: rpy_to_rotation
    points: 2
    title: Roll, pitch and yaw
    statement: |
      A body rolls about the fixed $x$ axis, then pitches about the fixed $y$ axis, then yaws about
      the fixed $z$ axis. Find its orientation.

  - function: roll_pitch_yaw
    task: rotation_to_rpy
    points: 3
    title: Recovering the angles
    statement: |
      Multiply the three rotations out on paper, and look for entries that isolate one angle each.
      Your function must work in all four quadrants.
