format: 1
id: corpus-b-body-screws
robots:
  arm:
    screw_frame: body
    screws:
      - [0, 0, 1, 0, 0.033, 0]
      - [0, -1, 0, -0.508, 0, 0]
      - [0, -1, 0, -0.353, 0, 0]
      - [0, -1, 0, -0.218, 0, 0]
      - [0, 0, 1, 0, 0, 0]
    home: [[1, 0, 0, 0.033], [0, 1, 0, 0], [0, 0, 1, 0.655], [0, 0, 0, 1]]
exercises:
  - {function: fk, task: pose}
  - {function: body_jacobian, task: jacobian, kind: body, order: angular-first}
  - {function: space_jacobian, task: jacobian, kind: space, order: angular-first}
  - {function: torques, task: joint_torques, frame: tool, order: angular-first}
