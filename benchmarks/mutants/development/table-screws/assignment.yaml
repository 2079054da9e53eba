id: table-screws
title: A six-axis arm by exponentials, measured in millimetres
robots:
  arm:
    chain: >
      Tx(-0.14) Ty(0.16) Rz(q1) Tz(0.158) Ty(0.118) Ry(q2) Tx(0.247) Ry(q3) Tx(0.211) Ty(-0.091)
      Ry(q4) Ty(0.084) Rx(q5) Tx(0.079) Ry(q6) Ty(0.135) Tz(0.052)
exercises:
  - {function: fk, task: pose}
  - {function: screws, task: screw_axes, order: angular-first}
  - {function: space_jacobian, task: jacobian, kind: space, order: angular-first}
