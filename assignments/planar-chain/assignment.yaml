format: 1
id: planar-chain
title: Any planar chain
statement: |
  So far you have derived formulas for one robot at a time. Now write the algorithms: each function
  gets the description of a planar robot that it has never seen, with any mix of revolute and
  prismatic joints, mounted anywhere.

credit: {follows-from: 0.8}

robots:
  chain:
    title: A planar chain
    random: {form: planar-chain, joints: [2, 6], types: RP}
    space: se2

exercises:
  - function: link_frames
    task: link_frames
    points: 3
    title: Walking the chain
    statement: Start at the base, and add one joint and one link at a time.

  - function: fk
    task: planar_pose
    title: The tool
    statement: Report the last frame as a position and an angle.

  - function: jacobian_size
    task: jacobian_size
    title: Enough joints?
    statement: Before you compute a Jacobian, say how large it is and what that means for the arm.

  - function: numeric_jacobian
    task: jacobian
    method: any
    points: 2
    title: The Jacobian by finite differences
    statement: |
      Nudge one joint at a time by a small step $h$, and see how the tool moves. Take care where
      $\varphi$ jumps from $\pi$ to $-\pi$. Try several steps: why is the smallest not the best?

  - function: jacobian
    task: jacobian
    method: analytic
    points: 3
    title: The Jacobian from geometry
    statement: |
      Find each column exactly, from the place and the type of its joint. Use the previous exercise
      to test this one.

  - function: link_velocities
    task: link_velocities
    points: 2
    title: Passing velocities on
    statement: Each link moves as the one before it does, plus what its own joint adds.
