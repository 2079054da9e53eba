format: 1
id: corpus-six-screws
robots:
  arm:
    screws:
      - [0, 0, 1, 0, 0, 0]
      - [0, 1, 0, -0.089, 0, 0]
      - [0, 1, 0, -0.089, 0, 0.425]
      - [0, 1, 0, -0.089, 0, 0.817]
      - [0, 0, -1, -0.109, 0.817, 0]
      - [0, 1, 0, 0.006, 0, 0.817]
    home: [[-1, 0, 0, 0.817], [0, 0, 1, 0.191], [0, 1, 0, -0.006], [0, 0, 0, 1]]
exercises:
  - {function: fk, task: pose}
  - {function: space_jacobian, task: jacobian, kind: space, order: angular-first, method: analytic}
  - {function: body_jacobian, task: jacobian, kind: body, order: angular-first}
  - {function: torques, task: joint_torques, frame: tool, order: angular-first}
