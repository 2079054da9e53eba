format: 1
id: singularities
title: Singularities of the elbow arm
statement: |
  At a singularity the tool loses a direction of motion. Near one, small motions of the tool call
  for large motions of the joints. Return to the elbow arm, find all of its singularities, and say
  what is lost in each. Work in the tool's axes, where the Jacobian is sparse.

credit: {follows-from: 0.8}
edge_cases: 0.2

robots:
  arm:
    title: Elbow arm
    chain: Rz(q1) Tz(l1) Ry(-q2) Tx(l2) Ry(-q3) Tx(l3)
    joints: {q1: [-pi, pi], q2: [-30 deg, 135 deg], q3: [-pi, pi]}
    params: {l1: 0.4, l2: [0.55, 0.8], l3: [0.3, 0.5]}
    space: xyz

exercises:
  - function: determinant
    task: determinant
    points: 2
    title: The determinant
    statement: Write $\det J$ as a product of simple factors. Why does a change of axes not alter it?

  - function: singular_configurations
    task: singular_configurations
    points: 2
    title: One of each kind
    statement: Find the families of singular configurations, and give a member of each.

  - function: condition_number
    task: condition_number
    title: How close?
    statement: |
      The determinant grows with the size of the arm, so it says little about how near a singularity
      is. Compute a measure that does not.

  - function: lost_directions
    task: lost_directions
    frame: tool
    points: 2
    title: What the tip loses
    statement: Find the directions in which the tip cannot move, and compare them with your sketches.

  - function: idle_motions
    task: null_space
    points: 2
    title: What the joints gain
    statement: Find the motions of the joints that, for an instant, leave the tip where it is.

  - function: impossible_twists
    task: lost_directions
    space: se3
    frame: tool
    order: angular-first
    points: 2
    title: Counting orientation too
    statement: |
      If the tool's rotation counts as well, three joints leave some motions out of reach in every
      configuration. Find them.

  - function: is_critical
    task: is_critical
    points: 2
    title: Critical points
    statement: |
      A joint at its stop also robs the tip of a motion. Write the test that a path planner would
      run at each point of a path.
