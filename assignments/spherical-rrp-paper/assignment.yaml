format: 1
id: spherical-rrp-paper
title: The spherical arm, on paper
statement: |
  Two revolute joints aim a boom, and a third joint slides the tool along it. In the tool's own
  axes the Jacobian is so simple that the singularities can be read from it.

credit: {follows-from: 0.8, family-missed: 0.5}

robots:
  arm:
    title: Spherical RRP arm
    chain: Rz(q1) Tz(h) Ry(-q2) Tx(q3) Ry(pi/2) Rz(-pi/2)
    joints: {q1: [-pi, pi], q2: [-pi, pi], q3: [0, 1.2]}
    params: {h: [0.3, 0.6]}
    space: xyz

exercises:
  - answer: p
    task: position
    title: Position of the tip
    statement: The joints are spherical coordinates about the shoulder.

  - answer: J
    task: jacobian
    space: se3
    points: 3
    title: Jacobian in base axes
    statement: Build each column from its joint's axis. A sliding joint turns nothing.

  - answer: Jtool
    task: jacobian
    frame: tool
    points: 2
    title: Jacobian in tool axes
    statement: Along which of the tool's axes does each joint move the tip, and how fast?

  - answer: singular
    task: singular_conditions
    points: 2
    title: Singular configurations
    statement: There are two different ways for this arm to be singular. Find both.

  - answer: lost_upright
    task: lost_directions
    frame: tool
    at: {q: [30 deg, 90 deg, 0.8], h: 0.5}
    digits: 2
    title: The boom upright
    statement: In which direction can the tip not move here? Give it in tool axes.

  - answer: lost_drawn_in
    task: lost_directions
    frame: tool
    at: {q: [30 deg, 20 deg, 0], h: 0.5}
    digits: 2
    title: The boom drawn in
    statement: And here? Count the directions first.

  - answer: why
    task: choice
    choices:
      - The tip lies on the axis of joint 1.
      - The axes of joints 1 and 2 are parallel.
      - Joint 3 has reached a limit.
    right: [a]
    title: The reason
    statement: Why is the arm singular when the boom is upright?
