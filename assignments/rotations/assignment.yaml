format: 1
id: rotations
title: Quaternions and Euler angles
statement: |
  A rotation has three freedoms, and a matrix spends nine numbers on them. Three angles are the fewest,
  but every choice of them has a lock. A quaternion spends a fourth number, and has none. Libraries
  disagree on the order of both, so read each exercise's conventions.

credit: {follows-from: 0.8}
edge_cases: 0.2

robots:
  head:
    title: Camera head
    chain: Rz(q1) Tz(0.3) Ry(-q2) Tx(0.15) Rx(q3) Tx(0.1)
    joints: {q1: [-pi, pi], q2: [-80 deg, 80 deg], q3: [-pi, pi]}

exercises:
  - function: to_matrix
    task: quaternion_to_rotation
    points: 2
    title: From a quaternion
    statement: Each column is an axis, turned by the quaternion.

  - function: to_quaternion
    task: rotation_to_quaternion
    points: 3
    title: To a quaternion
    statement: The trace gives $w$. What do you divide by when $w$ is zero?

  - function: multiply
    task: quaternion_product
    points: 2
    title: One turn after another
    statement: Split each factor into a scalar and a vector.

  - function: rotate
    task: quaternion_rotate
    points: 1
    title: Turning a vector
    statement: Use your product twice, and build no matrix.

  - function: camera_message
    task: tool_quaternion
    scalar: last
    points: 2
    title: The camera's orientation
    statement: Report it as a ROS message does, with the scalar part last.

  - function: from_zyz
    task: euler_to_rotation
    points: 1
    title: ZYZ angles
    statement: These are the angles of a spherical wrist.

  - function: to_zyz
    task: rotation_to_euler
    points: 3
    title: Back to ZYZ angles
    statement: Where the middle angle is 0 or $\pi$, only a sum or a difference of the others is fixed.

  - function: from_fixed_xzy
    task: euler_to_rotation
    sequence: xzy
    axes: fixed
    points: 1
    title: Turns about fixed axes
    statement: Now the axes stay where they are, as those of a room do.

  - function: to_fixed_xzy
    task: rotation_to_euler
    sequence: xzy
    axes: fixed
    points: 3
    title: Back to turns about fixed axes
    statement: Multiply the three matrices out, and look for the entry with a single factor.
