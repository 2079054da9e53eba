format: 1
id: spherical-rrp
title: The spherical arm
statement: |
  A turret pans, tilts and extends a boom, so its joints are spherical coordinates of the tip.
  The lesson of this homework is that a good choice of axes does most of the work: seen from the
  tool, the Jacobian is simple enough to read the singularities from it.

credit: {follows-from: 0.8}
edge_cases: 0.2

robots:
  arm:
    title: Spherical RRP arm
    chain: Rz(q1) Tz(h) Ry(-q2) Tx(q3) Ry(pi/2) Rz(-pi/2)
    joints: {q1: [-pi, pi], q2: [-150 deg, 150 deg], q3: [0, 1.2]}
    params: {h: [0.3, 0.7]}
    space: xyz

exercises:
  - function: tip
    task: position
    title: Position of the tip
    statement: Project the boom onto the floor and onto the column, and find the tip.

  - function: fk
    task: pose
    points: 2
    title: Pose of the tool
    statement: |
      The tool's axes are not parallel to the base's at $q = 0$. Express each of them in the base
      frame, and check that the three are right-handed.

  - function: jacobian
    task: jacobian
    space: se3
    points: 3
    title: Jacobian
    statement: |
      Build the Jacobian column by column, from each joint's axis and the lever from that axis to
      the tip. What does a prismatic joint add to the angular velocity?

  - function: is_singular
    task: is_singular
    points: 2
    title: Singular configurations
    statement: |
      Decide whether the tip has lost a direction of motion. There is more than one way to lose one.

  - function: torques
    task: joint_torques
    points: 2
    title: Joint efforts
    statement: The tip presses on a workpiece. Find the two torques and the force in the boom.

  - function: tool_jacobian
    task: jacobian
    frame: tool
    points: 2
    title: The Jacobian seen from the tool
    statement: Express the tip's velocity in the tool's own axes, and simplify.

  - function: rank
    task: rank
    title: Rank
    statement: Not all singularities are equally bad. In how many directions can the tip still move?

  - function: lost_directions
    task: lost_directions
    points: 2
    title: Lost directions
    statement: Find the directions in which no joint rates can move the tip.

  - function: idle_motions
    task: null_space
    points: 2
    title: Motions that move nothing
    statement: |
      For each direction that the tip loses, some motion of the joints leaves it still. Find those
      motions.
