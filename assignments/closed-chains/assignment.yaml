format: 1
id: closed-chains
title: Closed chains, and where counting fails
statement: |
  Grübler's formula takes it for granted that every joint forbids something new. With special
  dimensions, a constraint can repeat what the others already say, and the mechanism is freer than
  the count. The *true* mobility is the sum of the joint freedoms less the rank of the equations
  that close the loops.

mechanisms:
  six-bar:
    title: Six-bar linkage
    space: planar
    joints:
      - {type: R, links: [ground, crank], at: [0, 0]}
      - {type: R, links: [crank, coupler], at: [0.3, 0.8]}
      - {type: R, links: [coupler, rocker, rod], at: [1.6, 1.4]}
      - {type: R, links: [rocker, ground], at: [1.9, 0]}
      - {type: R, links: [rod, lever], at: [3.1, 1.1]}
      - {type: R, links: [lever, ground], at: [3.6, 0]}

  3-rrr:
    title: 3-RRR parallel robot
    space: planar
    joints:
      - {type: R, links: [ground, a1], at: [0, 0]}
      - {type: R, links: [a1, b1], at: [0.3, 1.3]}
      - {type: R, links: [b1, platform], at: [1.5, 1.0]}
      - {type: R, links: [ground, a2], at: [4, 0]}
      - {type: R, links: [a2, b2], at: [2.7, -0.3]}
      - {type: R, links: [b2, platform], at: [2.5, 0.9]}
      - {type: R, links: [ground, a3], at: [2.2, 3.5]}
      - {type: R, links: [a3, b3], at: [3.1, 2.5]}
      - {type: R, links: [b3, platform], at: [2.0, 1.8]}

  parallelogram:
    title: Three parallel cranks
    space: planar
    joints:
      - {type: R, links: [ground, a], at: [0, 0]}
      - {type: R, links: [a, coupler], at: [0.5, 1.1]}
      - {type: R, links: [ground, b], at: [1.3, 0]}
      - {type: R, links: [b, coupler], at: [1.8, 1.1]}
      - {type: R, links: [ground, c], at: [2.6, 0]}
      - {type: R, links: [c, coupler], at: [3.1, 1.1]}

  scara:
    title: SCARA arm
    space: spatial
    joints:
      - {type: R, links: [ground, arm], at: [0, 0, 0], axis: [0, 0, 1]}
      - {type: R, links: [arm, forearm], at: [0, 1, 1], axis: [0, 0, 1]}
      - {type: R, links: [forearm, spindle], at: [0, 2, 1], axis: [0, 0, 1]}
      - {type: P, links: [spindle, quill], at: [0, 2, 0.4], axis: [0, 0, -1]}

  6-ups:
    title: 6-UPS platform
    space: spatial
    joints:
      - {type: U, links: [ground, cylinder1], at: [1.44, -0.38, 0]}
      - {type: P, links: [cylinder1, rod1], at: [1.04, -0.51, 0.8], axis: [-0.8, -0.26, 1.6]}
      - {type: S, links: [rod1, platform], at: [0.64, -0.64, 1.6]}
      - {type: U, links: [ground, cylinder2], at: [1.44, 0.38, 0]}
      - {type: P, links: [cylinder2, rod2], at: [1.04, 0.51, 0.8], axis: [-0.8, 0.26, 1.6]}
      - {type: S, links: [rod2, platform], at: [0.64, 0.64, 1.6]}
      - {type: U, links: [ground, cylinder3], at: [-0.38, 1.44, 0]}
      - {type: P, links: [cylinder3, rod3], at: [-0.07, 1.15, 0.8], axis: [0.62, -0.58, 1.6]}
      - {type: S, links: [rod3, platform], at: [0.24, 0.86, 1.6]}
      - {type: U, links: [ground, cylinder4], at: [-1.06, 1.06, 0]}
      - {type: P, links: [cylinder4, rod4], at: [-0.96, 0.65, 0.8], axis: [0.2, -0.82, 1.6]}
      - {type: S, links: [rod4, platform], at: [-0.86, 0.24, 1.6]}
      - {type: U, links: [ground, cylinder5], at: [-1.06, -1.06, 0]}
      - {type: P, links: [cylinder5, rod5], at: [-0.96, -0.65, 0.8], axis: [0.2, 0.82, 1.6]}
      - {type: S, links: [rod5, platform], at: [-0.86, -0.24, 1.6]}
      - {type: U, links: [ground, cylinder6], at: [-0.38, -1.44, 0]}
      - {type: P, links: [cylinder6, rod6], at: [-0.07, -1.15, 0.8], axis: [0.62, 0.58, 1.6]}
      - {type: S, links: [rod6, platform], at: [0.24, -0.86, 1.6]}

exercises:
  - function: six_bar
    task: mobility
    mechanism: six-bar
    title: A shared pin
    statement: Three links of this linkage meet at one pin. How many joints is that?

  - function: parallel_robot
    task: true_mobility
    mechanism: 3-rrr
    points: 2
    title: A planar parallel robot
    statement: |
      Three legs hold one platform. Count the mechanism, then check the count: if you put the
      platform somewhere nearby, can each leg follow, and can it still move once it has?

  - function: parallel_cranks
    task: true_mobility
    mechanism: parallelogram
    points: 2
    title: Coupled wheels
    statement: |
      The wheels of a steam locomotive are coupled like this, with cranks of equal length. Count the
      mechanism. Then take the middle crank away, and follow the point that it held.

  - function: scara
    task: mobility
    mechanism: scara
    title: An arm in space
    statement: Count this assembly robot as a spatial mechanism.

  - function: platform
    task: true_mobility
    mechanism: 6-ups
    points: 2
    title: A flight simulator
    statement: |
      Each of the six legs has a universal joint, a hydraulic ram and a ball joint. Count the
      platform, and think about why the lower joints are not ball joints too.
