id: seven-class
title: A seven-axis arm as a class, in modified DH
robots:
  arm:
    convention: modified
    dh:
      - [0, 0, 0.333, q1]
      - [0, -pi/2, 0, q2]
      - [0, pi/2, 0.316, q3]
      - [0.0825, pi/2, 0, q4]
      - [-0.0825, -pi/2, 0.384, q5]
      - [0, pi/2, 0, q6]
      - [0.088, pi/2, 0.21, q7 - pi/4]
exercises:
  - {function: fk, task: pose}
  - {function: frames, task: link_frames}
  - {function: jacobian, task: jacobian}
  - {function: manipulability, task: manipulability}
