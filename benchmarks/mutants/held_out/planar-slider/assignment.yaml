id: planar-slider
title: A planar arm with a slider, as a class
robots:
  arm:
    chain: Tx(0.25) Ty(0.1) Rz(q1 + 30 deg) Tx(0.6) Tx(q2) Rz(q3) Tx(0.45) Rz(q4 - 45 deg) Tx(0.2)
    joints: {q1: [-pi, pi], q2: [0, 0.4], q3: [-pi, pi], q4: [-pi, pi]}
    space: se2
exercises:
  - {function: flange, task: planar_pose}
  - {function: flange_matrix, task: pose}
  - {function: flange_velocity, task: tool_velocity}
  - {function: dexterity, task: manipulability}
