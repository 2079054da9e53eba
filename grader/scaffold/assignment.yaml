format: 1
id: my-assignment
title: A turret arm
# Statements are Markdown, with maths between $ signs.
statement: |
  The arm turns about the vertical, lifts its boom, and extends it.

# timeout: 5                     # seconds for one call
# forbid_imports: [scipy]        # ready-made robotics libraries are banned already
# provided: [helpers.py]         # files that students get, and cannot change
# edge_cases: 0.2                # required, off, or their share of the points
credit: {follows-from: 0.8}      # work that is right for the student's own wrong function

robots:
  arm:
    title: Turret arm
    # Turns (R) and slides (T) along the current axes, from base to tool.
    # In place of chain: dh, screws, urdf or random.
    chain: Rz(q1) Tz(h) Ry(-q2) Tx(l + q3)
    # In the order of q, with the ranges that cases are drawn from. Metres and radians.
    joints: {q1: [-pi, pi], q2: [-60 deg, 120 deg], q3: [0, 0.4]}
    # A range is drawn anew for each case, and passed to the student's function after q.
    params: {h: 0.35, l: [0.5, 0.8]}
    space: xyz                   # xy, se2, xyz or se3

# `kinegrade list tasks` shows what can be asked.
exercises:
  - function: tip                # called as tip(q, l)
    task: position
    points: 1
    title: Forward kinematics
    statement: Find the position $p(q)$ of the tool.

  - function: jacobian
    task: jacobian
    frame: base                  # or tool
    points: 2
    title: Jacobian
    statement: Find $J(q)$ such that $\dot p = J(q)\,\dot q$.

  - function: torques            # called as torques(q, wrench, l)
    task: joint_torques
    points: 2
    title: Statics
    statement: Which joint torques make the tool exert a given force?
