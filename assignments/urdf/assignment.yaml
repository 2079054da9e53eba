format: 1
id: urdf
title: Writing and reading URDF
statement: |
  Simulators and planners learn about a robot from its URDF file: a tree of links, joined by joints.
  A joint's `<origin>` places its frame in the parent link, and the joint then moves about or along
  its `<axis>`, which is given in that frame. A missing origin is the identity, and a missing axis
  is $x$.

  First write such a file. Then read two, `rover.urdf` and `drone.urdf`, by eye or with `xml.etree`.

provided: [rover.urdf, drone.urdf]
credit: {follows-from: 0.8}
edge_cases: 0.2

robots:
  crane:
    title: Workshop crane
    chain: Tz(0.2) Rz(q1) Tz(0.7) Ry(-q2) Tx(0.5) Tx(q3) Tx(0.15) Rx(q4) Tz(-0.25)
    joints: {q1: [-pi, pi], q2: [-30 deg, 60 deg], q3: [0, 0.4], q4: [-90 deg, 90 deg]}
    show: [figure]

  rover-camera:
    title: The rover, from floor to camera
    description: |
      It is in `rover.urdf`, and its tool frame is that of the link `camera`.
      The planar joint has three values: the chassis moves along the floor's $x$ and $y$ axes, and
      then turns about $z$.
    urdf: rover.urdf
    tip: camera
    show: []
    joints: {drive_x: [-2, 2], drive_y: [-2, 2]}

  rover-arm:
    title: The rover, from floor to fingertip
    description: |
      It is in `rover.urdf`, and its tool frame is that of the link `fingertip`.
      A mimic joint follows another joint, so it has no value of its own in $q$.
    urdf: rover.urdf
    tip: fingertip
    show: []
    joints: {drive_x: [-2, 2], drive_y: [-2, 2]}

  drone:
    title: The drone
    description: |
      It is in `drone.urdf`, and its tool frame is that of the link `lens`.
      The floating joint has six values: the body's position, then its roll, pitch and yaw about the
      world's fixed axes.
    urdf: drone.urdf
    show: []
    joints: {flight_x: [-2, 2], flight_y: [-2, 2], flight_z: [0.5, 3], flight_pitch: [-1, 1]}

exercises:
  - file: crane.urdf
    task: write_urdf
    robot: crane
    tip: hook
    points: 4
    title: Describe the crane
    statement: |
      Write the crane's URDF. It needs no meshes and no masses. A fixed joint is the usual way to
      put a frame where no joint moves.

  - function: camera_pose
    task: pose
    robot: rover-camera
    points: 2
    title: One branch of a tree
    statement: |
      Follow the parents from the camera back to the floor, and ignore the other branch. The order
      of the joints in the file means nothing.

  - function: fingertip_pose
    task: pose
    robot: rover-arm
    points: 2
    title: The other branch
    statement: Find the fingertip's pose. One motor drives two of the joints on the way.

  - function: fingertip_jacobian
    task: jacobian
    robot: rover-arm
    points: 3
    title: A Jacobian with coupled joints
    statement: What does the chain rule say about the column of a motor that moves two joints?

  - function: lens_pose
    task: pose
    robot: drone
    points: 2
    title: A floating base
    statement: A drone is a robot whose first joint forbids nothing. Find the pose of its lens.
