format: 1
id: corpus-mechanisms
mechanisms:
  four_bar:
    space: planar
    joints:
      - {type: R, links: [ground, crank], at: [0, 0]}
      - {type: R, links: [crank, coupler], at: [0.3, 0.8]}
      - {type: R, links: [coupler, rocker], at: [1.7, 1.3]}
      - {type: R, links: [rocker, ground], at: [2, 0]}
  six_bar:
    space: planar
    joints:
      - {type: R, links: [ground, crank], at: [0, 0]}
      - {type: R, links: [crank, coupler], at: [0.3, 0.8]}
      - {type: R, links: [coupler, rocker, rod], at: [1.7, 1.3]}
      - {type: R, links: [rocker, ground], at: [2, 0]}
      - {type: R, links: [rod, slider], at: [3.2, 0.4]}
      - {type: P, links: [slider, ground], at: [3.2, 0.4], axis: [1, 0]}
  rssr:
    space: spatial
    joints:
      - {type: R, links: [ground, crank], at: [0, 0, 0], axis: [0, 0, 1]}
      - {type: S, links: [crank, coupler], at: [0.5, 0.2, 0]}
      - {type: S, links: [coupler, rocker], at: [1.5, 1, 0.9]}
      - {type: R, links: [rocker, ground], at: [1.5, 1.4, 0], axis: [1, 0, 0]}
  parallelogram:
    space: planar
    joints:
      - {type: R, links: [ground, a], at: [0, 0]}
      - {type: R, links: [ground, b], at: [1, 0]}
      - {type: R, links: [ground, c], at: [2, 0]}
      - {type: R, links: [a, top], at: [0.4, 1]}
      - {type: R, links: [b, top], at: [1.4, 1]}
      - {type: R, links: [c, top], at: [2.4, 1]}
exercises:
  - {function: four_bar, task: mobility, mechanism: four_bar}
  - {function: six_bar, task: mobility, mechanism: six_bar}
  - {function: rssr, task: mobility, mechanism: rssr}
  - {function: parallelogram, task: true_mobility, mechanism: parallelogram}
  - {function: grubler, task: grubler}
