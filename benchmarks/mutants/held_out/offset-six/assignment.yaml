id: offset-six
title: A six-axis arm with an offset wrist, one DH matrix at a time
robots:
  arm:
    dh:
      - {d: d1, alpha: pi/2, theta: q1}
      - {a: -a2, theta: q2}
      - {a: -a3, theta: q3}
      - {d: d4, alpha: pi/2, theta: q4}
      - {d: d5, alpha: -pi/2, theta: q5}
      - {d: d6, theta: q6}
    params: {d1: 0.1625, a2: 0.425, a3: 0.3922, d4: 0.1333, d5: 0.0997, d6: 0.0846}
    show_table: true
exercises:
  - {function: tool_pose, task: pose}
  - {function: link_poses, task: link_frames}
  - {function: twist, task: tool_velocity}
