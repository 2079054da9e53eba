id: any-screws
title: Any list of space screws
robots:
  any: {random: {form: space-screws, joints: [3, 6], types: RP}}
exercises:
  - {function: fk_space, task: pose}
  - {function: jacobian_space, task: jacobian, kind: space, order: angular-first}
