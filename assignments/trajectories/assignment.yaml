format: 1
id: trajectories
title: Trajectories
statement: |
  A path says where to go, and a trajectory says when. Polynomials are smooth, and meet as many conditions
  as they have coefficients. A trapezoid uses the motors fully. Poses need more care than either, because
  rotations do not add.

edge_cases: 0.2

exercises:
  - function: cubic_coefficients
    task: cubic
    gives: coefficients
    ends: moving
    points: 2
    title: A cubic through a via point
    statement: Four conditions fix four coefficients.

  - function: cubic_move
    task: cubic
    joints: 3
    points: 2
    title: Three joints together
    statement: All start and stop at the same time.

  - function: quintic_move
    task: quintic
    gives: position
    points: 1
    title: No jolt at either end
    statement: A cubic's acceleration jumps at the start. Two more coefficients mend that.

  - function: quintic_segment
    task: quintic
    ends: moving
    joints: 2
    points: 2
    title: A segment of a longer motion
    statement: Write the six conditions as a linear system.

  - function: quickest
    task: trapezoid
    points: 3
    title: As quick as the motor allows
    statement: First find out whether there is room to reach the largest speed.

  - function: on_time
    task: trapezoid
    given: acceleration
    gives: position
    points: 2
    title: Arriving on time
    statement: The area under the velocity is the distance. That is a quadratic in the ramp time.

  - function: straight_line
    task: pose_interpolation
    points: 2
    title: A straight line for the tool
    statement: Find the one turn that leads from the first orientation to the second, and take a part of it.

  - function: arc
    task: pose_interpolation
    path: screw
    space: se2
    points: 2
    title: An arc for a cart
    statement: In the plane, a screw motion is a turn about one fixed point, or a straight slide.
