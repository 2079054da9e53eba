id: loader-urdf
title: Write one URDF, and read another into elementary transforms
robots:
  loader:
    chain: Tz(0.18) Rz(q1) Tx(0.06) Tz(0.32) Rx(pi/2) Rz(q2) Tx(0.45) Tx(q3) Ty(0.05) Rz(q4) Tx(0.12)
    joints: {q1: [-3, 3], q2: [-1, 1.5], q3: [0, 0.3], q4: [-2, 2]}
  camera: {urdf: camera.urdf}
exercises:
  - {function: camera_pose, task: pose, robot: camera}
  - {file: loader.urdf, task: write_urdf, robot: loader}
