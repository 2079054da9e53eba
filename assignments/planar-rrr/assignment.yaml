format: 1
id: planar-rrr
title: A third link, and redundancy
statement: |
  With a third joint, a planar arm can choose the angle of its tool as well as its position. If the
  task asks for the position alone, one joint is to spare, and you must decide what to do with it.

credit: {follows-from: 0.8}
edge_cases: 0.2

robots:
  arm:
    title: Planar RRR arm
    chain: Rz(q1) Tx(l1) Rz(q2) Tx(l2) Rz(q3) Tx(l3)
    joints: {q1: [-pi, pi], q2: [-pi, pi], q3: [-pi, pi]}
    params: {l1: [0.7, 1.0], l2: [0.45, 0.65], l3: [0.2, 0.4]}
    space: se2

exercises:
  - function: fk
    task: planar_pose
    title: Position and angle
    statement: Find the tool's position and the angle $\varphi$ at which it points.

  - function: link_frames
    task: link_frames
    points: 2
    title: Every link
    statement: To draw the arm or to test it for collisions, you need the pose of every link.

  - function: ik
    task: ik
    points: 3
    title: Inverse kinematics
    statement: |
      Put the tool at a given pose. The pose alone tells you where the third joint must be, and what
      is left is a problem that you have solved before.

  - function: jacobian
    task: jacobian
    points: 2
    title: Jacobian
    statement: Relate the joint rates to $(\dot x, \dot y, \dot\varphi)$.

  - function: jacobian_size
    task: jacobian_size
    space: xy
    title: A joint to spare
    statement: From here on the tool is a pen, whose angle is of no interest. Classify the arm.

  - function: smallest_rates
    task: joint_velocities
    space: xy
    method: pseudo-inverse
    points: 2
    title: The least effort
    statement: Many joint rates give the pen the same velocity. Find those of the least norm.

  - function: self_motion
    task: null_space
    space: xy
    points: 2
    title: Self-motion
    statement: Hold the pen still. How can the arm still move?

  - function: rates_with_preference
    task: null_space_motion
    space: xy
    points: 2
    title: A second aim
    statement: |
      A planner would like certain joint rates, say to lead the elbow away from an obstacle. Follow
      its wish as far as you can without disturbing the pen.
