format: 1
id: exponentials
title: Exponential coordinates
statement: |
  Every rotation is a turn about one axis, and every rigid motion is a turn about one axis with a
  slide along it. The exponential goes from that description to the matrix, and the logarithm goes
  back. The textbook formulas divide by $\theta$ and by $\sin\theta$, so part of the work is to
  handle the angles at which they fail.

  Books write a twist as $(\omega, v)$, and many libraries as $(v, \omega)$. You will need both.

edge_cases: 0.2

exercises:
  - function: exp_so3
    task: rotation_exp
    points: 2
    title: From axis and angle to a matrix
    statement: Sum the series of $e^{[\omega]}$ in closed form, which is Rodrigues' formula.

  - function: log_so3
    task: rotation_log
    points: 3
    title: From a matrix to axis and angle
    statement: |
      Invert the exponential. At a half turn the matrix is symmetric, so you must find the axis in
      another way. Rounding can also push a cosine just outside $[-1, 1]$.

  - function: exp_se3
    task: twist_exp
    order: angular-first
    points: 2
    title: Following a twist
    statement: |
      A frame starts at the identity and moves with a constant twist for one second. Where does it
      end? Its origin follows a helix, not a straight line.

  - function: log_se3
    task: pose_log
    order: angular-first
    points: 3
    title: The twist that reaches a pose
    statement: Find a constant twist that takes the identity to the given pose in one second.

  - function: adjoint
    task: adjoint
    order: angular-first
    points: 2
    title: Changing a twist's frame
    statement: |
      The same motion has different coordinates in two frames. Find the matrix $\mathrm{Ad}_T$ that
      converts them. Which part of a twist depends on where the origin is?

  - function: exp_se3_linear_first
    task: twist_exp
    order: linear-first
    points: 0.5
    title: The exponential in the other order
    statement: Reuse your exponential for a library that puts the linear part first.

  - function: log_se3_linear_first
    task: pose_log
    order: linear-first
    points: 0.5
    title: The logarithm in the other order
    statement: Do the same for your logarithm.

  - function: adjoint_linear_first
    task: adjoint
    order: linear-first
    title: The adjoint in the other order
    statement: This matrix takes a twist and gives a twist, and both change their order.
