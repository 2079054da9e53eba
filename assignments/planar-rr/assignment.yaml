format: 1
id: planar-rr
title: The planar two-link arm
statement: |
  Two links and two revolute joints make the smallest arm that shows every idea of this course.
  Work each result out on paper first: all of them fit on one page, and you will meet them again
  inside larger robots.

credit: {follows-from: 0.8}
edge_cases: 0.2

robots:
  arm:
    title: Planar RR arm
    chain: Rz(q1) Tx(l1) Rz(q2) Tx(l2)
    joints: {q1: [-pi, pi], q2: [-pi, pi]}
    params: {l1: [0.6, 1.0], l2: [0.25, 0.5]}
    space: xy

exercises:
  - function: tip
    task: position
    title: Position of the tip
    statement: |
      Find where the tip is. Mind that $q_2$ is measured from the first link, not from the ground.

  - function: fk
    task: pose
    points: 2
    title: Pose of the tool
    statement: |
      A gripper has a direction as well as a position. Write both as one element of $SE(2)$.

  - function: jacobian
    task: jacobian
    points: 3
    title: Jacobian
    statement: |
      Find the matrix $J(q)$ for which the tip's velocity is $v = J(q)\,\dot q$. To check your
      result, sketch each column as an arrow at the tip: how does the tip move when that joint
      alone turns?

  - function: is_singular
    task: is_singular
    det_below: 1e-3
    points: 2
    title: Singular configurations
    statement: |
      In some configurations no joint rates can move the tip in a certain direction, and a
      controller has to keep clear of them. Simplify $\det J$ as far as it goes, and write the test.

  - function: torques
    task: joint_torques
    points: 2
    title: Pushing on a wall
    statement: |
      The tip pushes on a wall and nothing moves. Find the motor torques from the principle of
      virtual work: in any small motion, the motors would do as much work as the tip does.

  - function: ik
    task: ik_all
    points: 3
    title: All inverse solutions
    statement: |
      Find every way to put the tip on a target. Start from the triangle that the shoulder, the
      elbow and the target form. A target can be too near as well as too far.
