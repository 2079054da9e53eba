format: 1
id: sample
title: Stored sample
timeout: 4
credit: {follows-from: 50%}
robots:
  arm:
    dh:
      - {a: l1, theta: q1}
      - {a: l2, theta: q2}
    joints: {q1: [-150 deg, 150 deg], q2: [-pi, pi]}
    params: {l1: 0.7, l2: [0.2, 0.5]}
    space: xy
mechanisms:
  pendulum:
    space: planar
    joints: [{type: R, links: [ground, rod]}]
exercises:
  - {function: tip, task: position}
  - {function: jacobian, task: jacobian, method: analytic, points: 2}
  - {function: is_singular, task: is_singular, det_below: 1e-3}
  - {function: singular, task: singular_configurations}
  - {function: ik, task: ik}
  - {function: count, task: mobility}
