id: six-axis-tip
title: A six-axis arm
robots:
  arm:
    dh:
      - {a: 0,    alpha: pi/2,  d: 0.9,  theta: q1}
      - {a: 0.85, alpha: 0,     d: 0,    theta: q2}
      - {a: 0,    alpha: pi/2,  d: 0,    theta: q3}
      - {a: 0,    alpha: -pi/2, d: 0.45, theta: q4}
      - {a: 0,    alpha: pi/2,  d: 0,    theta: q5}
      - {a: 0,    alpha: 0,     d: 0.15, theta: q6}
exercises:
  - {function: tip, task: position, points: 4}
