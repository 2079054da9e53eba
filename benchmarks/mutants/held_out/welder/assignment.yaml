id: welder
title: A six-axis arm with a spherical wrist, in standard DH
robots:
  arm:
    dh:
      - [0, pi/2, 0.48, q1]
      - [0.56, 0, 0, q2]
      - [0, pi/2, 0, q3 + pi/2]
      - [0, -pi/2, 0.515, q4]
      - [0, pi/2, 0, q5]
      - [0, 0, 0.09, q6]
exercises:
  - {function: forward, task: pose}
  - {function: jacobian, task: jacobian}
  - {function: joint_torques, task: joint_torques}
  - {function: inverse, task: ik}
