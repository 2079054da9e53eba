format: 1
id: held-out-offset-shoulder
robots:
  arm:
    description: A turret whose shoulder stands in front of its axis.
    dh:
      - {a: a1, alpha: pi/2, d: 0.33, theta: q1}
      - {a: a2, theta: q2}
      - {a: a3, theta: q3}
    joints: [q1, q2, q3]
    params: {a1: [0.08, 0.16], a2: [0.55, 0.8], a3: [0.3, 0.5]}
    space: xyz
exercises:
  - {function: fk, task: position}
  - {function: jacobian, task: jacobian}
  - {function: is_singular, task: is_singular}
  - {function: manipulability, task: manipulability}
