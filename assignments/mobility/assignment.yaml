format: 1
id: mobility
title: Links, joints and mobility
statement: |
  How many motors does a mechanism need? Its *mobility* is the number of coordinates that fix the
  place of every link. Grübler's formula finds it by counting: start from the freedoms that the
  moving links would have on their own, and take away what each joint forbids.

  Count the five mechanisms by hand, then write the rule down for any mechanism.

mechanisms:
  open-4r:
    title: Open chain
    space: planar
    joints:
      - {type: R, links: [ground, a], at: [0, 0]}
      - {type: R, links: [a, b], at: [0.5, 0.9]}
      - {type: R, links: [b, c], at: [1.5, 1.2]}
      - {type: R, links: [c, d], at: [2.3, 0.7]}

  welded-4r:
    title: Open chain with a weld
    space: planar
    joints:
      - {type: R, links: [ground, a], at: [0, 0]}
      - {type: R, links: [a, b], at: [0.4, 0.9]}
      - {type: fixed, links: [b, c], at: [1.2, 1.4]}
      - {type: R, links: [c, d], at: [2.1, 1.2]}
      - {type: R, links: [d, e], at: [2.8, 0.6]}

  tree-5r:
    title: Trunk with two arms
    space: planar
    joints:
      - {type: R, links: [ground, a], at: [0, 0]}
      - {type: R, links: [a, b], at: [-0.4, 1.0]}
      - {type: R, links: [b, c], at: [-1.3, 1.4]}
      - {type: R, links: [a, d], at: [0.4, 1.0]}
      - {type: R, links: [d, e], at: [1.2, 1.6]}

  four-bar:
    title: Four-bar linkage
    space: planar
    joints:
      - {type: R, links: [ground, crank], at: [0, 0]}
      - {type: R, links: [crank, coupler], at: [0.3, 0.8]}
      - {type: R, links: [coupler, rocker], at: [1.7, 1.3]}
      - {type: R, links: [rocker, ground], at: [2, 0]}

  bolted-four-bar:
    title: Four-bar linkage on a bolted bracket
    space: planar
    joints:
      - {type: R, links: [ground, crank], at: [0, 0]}
      - {type: R, links: [crank, coupler], at: [0.3, 0.8]}
      - {type: R, links: [coupler, rocker], at: [1.7, 1.5]}
      - {type: R, links: [rocker, bracket], at: [2.2, 0.4]}
      - {type: fixed, links: [bracket, ground], at: [1.4, 0]}

exercises:
  - function: joint_freedoms
    task: joint_freedoms
    title: Freedoms and constraints
    statement: |
      A joint leaves some of the relative motions of two bodies free, and forbids the rest. Count
      both for each type of joint. Take care with the screw, which turns and advances at once.

  - function: open_chain
    task: mobility
    mechanism: open-4r
    title: An open chain
    statement: Count this arm, and check the result against the number of motors you would fit.

  - function: welded_chain
    task: mobility
    mechanism: welded-4r
    title: A weld
    statement: Two links of this arm are welded together. Count them as two links all the same.

  - function: tree
    task: mobility
    mechanism: tree-5r
    title: A tree
    statement: One link carries two arms. Does branching change the way you count?

  - function: four_bar
    task: mobility
    mechanism: four-bar
    title: A closed loop
    statement: This chain returns to the ground, so its joints can no longer move independently.

  - function: bolted_four_bar
    task: mobility
    mechanism: bolted-four-bar
    title: A ground in two pieces
    statement: |
      The rocker stands on a bracket that is bolted to the ground. Count the bracket as a link.

  - function: topology
    task: topology
    points: 2
    title: Open, tree or closed
    statement: |
      Think of a mechanism as a graph, with a node for each link and an edge for each connection,
      and classify it. Every mechanism that you are given is in one piece.

  - function: grubler
    task: grubler
    points: 3
    title: Grübler's formula
    statement: |
      Count any mechanism. Where more than two links meet at one pin, first decide how many joints
      that pin stands for.
