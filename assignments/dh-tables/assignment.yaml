format: 1
id: dh-tables
title: Denavit–Hartenberg tables
statement: |
  Four numbers for each joint describe any serial arm, and data sheets often give nothing else. Two
  conventions are in use, and a table read in the wrong one describes another robot. Write code
  that works for any table, in each convention.

credit: {follows-from: 0.8}

robots:
  standard:
    title: An arm in the standard convention
    random: {form: dh, joints: [2, 7], types: RP}
  modified:
    title: An arm in the modified convention
    random: {form: modified-dh, joints: [2, 7], types: RP}

exercises:
  - function: link_frames
    task: link_frames
    robot: standard
    points: 2
    title: Standard frames
    statement: Turn each row into a transform, and chain them.

  - function: fk
    task: pose
    robot: standard
    title: Standard forward kinematics
    statement: The tool frame is the last frame of the table.

  - function: jacobian
    task: jacobian
    robot: standard
    method: analytic
    points: 3
    title: Standard Jacobian
    statement: Every joint acts along the $z$ axis of some frame. Of which one?

  - function: modified_link_frames
    task: link_frames
    robot: modified
    points: 2
    title: Modified frames
    statement: In Craig's convention a link's frame stands at its near end, not at its far end.

  - function: modified_fk
    task: pose
    robot: modified
    title: Modified forward kinematics
    statement: Again the tool frame is the last frame of the table.

  - function: modified_jacobian
    task: jacobian
    robot: modified
    method: analytic
    points: 3
    title: Modified Jacobian
    statement: Ask once more which frame holds each joint's axis. The answer has changed.
