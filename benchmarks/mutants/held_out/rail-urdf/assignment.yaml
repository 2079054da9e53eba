id: rail-urdf
title: Write the URDF of an arm on a lift, from its DH table
robots:
  arm:
    convention: modified
    dh:
      - [0, 0, q1 + 0.15, 0]
      - [0.09, 0, 0.04, q2]
      - [0.28, pi/2, 0, q3]
      - [0.23, 0, 0.06, q4 + pi/2]
      - [0, pi/2, 0.17, q5]
    tool: Tz(0.075)
    joints: {q1: [0, 0.8], q2: [-2, 2], q3: [-2, 2], q4: [-2, 2], q5: [-3, 3]}
exercises:
  - {file: arm.urdf, task: write_urdf}
