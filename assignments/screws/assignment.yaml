format: 1
id: screws
title: The product of exponentials
statement: |
  Screw axes need no link frames: the tool's pose at $q = 0$ and one axis for each joint say it all.
  They also treat revolute, prismatic and helical joints alike, so your code should not have to ask
  which is which. Reuse your exponential and your adjoint.

credit: {follows-from: 0.8}

robots:
  space:
    title: Screws in the base frame
    random: {form: space-screws, joints: [2, 7], types: RPH}
  body:
    title: Screws in the tool frame
    random: {form: body-screws, joints: [2, 7], types: RPH}

exercises:
  - function: fk_space
    task: pose
    robot: space
    points: 2
    title: The space form
    statement: |
      Move the joints one at a time, starting with the last. In that order each axis is still where
      it was at $q = 0$ when its turn comes.

  - function: fk_body
    task: pose
    robot: body
    points: 2
    title: The body form
    statement: Now the axes are seen from the tool. On which side of the home pose do they act?

  - function: space_jacobian
    task: jacobian
    robot: space
    kind: space
    order: angular-first
    points: 3
    title: Space Jacobian
    statement: Each column is a joint's screw axis where it is now. Which joints have moved it?

  - function: body_jacobian
    task: jacobian
    robot: body
    kind: body
    order: angular-first
    points: 3
    title: Body Jacobian
    statement: Seen from the tool, other joints move each axis. Work from the tool inwards.

  - function: space_twist
    task: tool_velocity
    robot: body
    kind: space
    order: angular-first
    title: From body screws to the space twist
    statement: You have the body screws, and a fixed camera wants the tool's twist in the base frame.

  - function: body_twist
    task: tool_velocity
    robot: space
    kind: body
    order: angular-first
    title: From space screws to the body twist
    statement: You have the space screws, and the tool's controller wants the twist in its own frame.
