format: 1
id: sample-variants
variants: 4
practice: false
robots:
  arm:
    chain: {one_of: [Rz(q1) Tx(l1), Rz(q1) Ty(l1)]}
    params: {l1: {each: [0.3, 0.4], step: 0.1}}
    space: xy
exercises:
  - {answer: p, task: position}
