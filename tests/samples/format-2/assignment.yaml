format: 1
id: sample-2
title: Stored sample
author: The course staff
due: Friday
language: cs
code: [python]
units: {length: mm, angle: deg}
pass_as: list
edge_cases: 0.2
credit: {follows-from: 0.8}
symbols: {beta: q2}
robots:
  arm:
    dh:
      - {a: 700 mm, theta: q1}
      - {a: 40 cm, theta: q2}
    space: xy
    show: [figure, table]
exercises:
  - {function: tip, task: position, args: [q1, q2], call: "forward(q1, q2)[1]", label: 1a, points: 2}
  - {answer: singular, task: singular_conditions, show_example: false}
  - {answer: p, task: position, at: {q: [90 deg, -90 deg]}, digits: 1}
  - {answer: pick, task: choice, choices: [One, Two], right: [b]}
  - {answer: derivation, task: manual, rubric: {Frames: 1, Columns: 2}}
