format: 1
id: corpus-random-dh
robots:
  arm:
    random: {form: dh, joints: [3, 6], types: RP}
exercises:
  - {function: fk, task: pose}
  - {function: jacobian, task: jacobian}
