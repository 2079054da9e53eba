id: any-table
title: Any standard DH table
robots:
  any: {random: {form: dh, joints: [3, 7], types: RP}}
exercises:
  - {function: fk, task: pose}
  - {function: all_frames, task: link_frames}
  - {function: jacobian, task: jacobian}
