format: 1
id: corpus-b-stanford
robots:
  arm:
    dh:
      - {alpha: -pi/2, d: d1, theta: q1}
      - {alpha: pi/2, d: d2, theta: q2}
      - {d: q3}
    joints: {q1: [-pi, pi], q2: [-pi, pi], q3: [0.3, 1.1]}
    params: {d1: [0.35, 0.5], d2: [0.12, 0.25]}
    space: xyz
exercises:
  - {function: fk, task: position}
  - {function: jacobian, task: jacobian}
  - {function: is_singular, task: is_singular, det_below: 5e-3}
  - {function: manipulability, task: manipulability}
