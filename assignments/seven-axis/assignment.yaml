format: 1
id: seven-axis
title: A redundant seven-axis arm
statement: |
  Like your own arm, this one can swing its elbow while the hand stays put. Its geometry, limits and
  masses are in `arm.urdf`. In this last homework you write the core of its controller, with
  numerical methods where closed forms run out.

  The arm is steered from a camera on its flange, so commands are twists $(\omega, v)$ in the tool's
  axes. Norms mix radians and metres with equal weight.

provided: arm.urdf
timeout: 20
credit: {follows-from: 0.8}
edge_cases: 0.2

robots:
  arm:
    title: Seven-axis arm
    urdf: arm.urdf

exercises:
  - function: fk
    task: pose
    points: 2
    title: Pose of the flange
    statement: Read the file once, not in every call, and chain its joints.

  - function: jacobian
    task: jacobian
    frame: tool
    order: angular-first
    points: 2
    title: Jacobian
    statement: Find the Jacobian in the form that the controller uses. The rest builds on it.

  - function: gravity
    task: gravity_torques
    points: 3
    title: Floating in the hand
    statement: |
      To be guided by hand, the arm must carry its own weight. Each `<inertial>` gives a link's mass
      and its centre of mass, in that link's frame.

  - function: velocity_ellipsoid
    task: velocity_ellipsoid
    frame: tool
    order: angular-first
    title: Easy and hard motions
    statement: The ellipsoid of twists has six dimensions. Its shortest axis warns of a singularity.

  - function: force_ellipsoid
    task: force_ellipsoid
    frame: tool
    order: angular-first
    title: Easy and hard wrenches
    statement: Find the wrenches that the arm can exert, from the same decomposition.

  - function: damped_rates
    task: joint_velocities
    method: damped
    frame: tool
    order: angular-first
    points: 2
    title: Damped least squares
    statement: |
      Near a singularity the pseudo-inverse asks for huge rates. Give up a little accuracy to keep
      them small. Set the gradient of the cost to zero, and solve.

  - function: rates_with_preference
    task: null_space_motion
    frame: tool
    order: angular-first
    points: 2
    title: Swinging the elbow
    statement: Use the spare joint for a second aim, in such a way that the camera notices nothing.

  - function: jog
    task: resolved_rate
    steps: 3
    frame: tool
    order: angular-first
    points: 2
    title: Jogging
    statement: The operator holds the joystick still for three cycles. Where does the arm end up?

  - function: ik
    task: ik
    limits: respected
    pass_share: 0.8
    cases: 20
    points: 4
    title: Numerical inverse kinematics
    statement: |
      Turn the error of the pose into a twist, take a damped step, and repeat. The search can stall
      against a limit; when it does, start again from somewhere else.
