id: walker-leg
title: A leg in closed form, and its two long links alone
robots:
  leg:
    chain: Rx(q1) Ty(hip) Ry(q2) Tz(-thigh) Ry(q3) Tz(-shin)
    params: {hip: 0.062, thigh: 0.209, shin: 0.18}
    space: xyz
  side:
    chain: Rz(q1) Tx(thigh) Rz(q2) Tx(shin)
    params: {thigh: 0.209, shin: 0.18}
    space: xy
exercises:
  - {function: foot, task: position, robot: leg}
  - {function: leg_jacobian, task: jacobian, robot: leg}
  - {function: leg_ik, task: ik, robot: leg}
  - {function: both_knees, task: ik_all, robot: side}
