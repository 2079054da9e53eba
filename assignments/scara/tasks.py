"""An example of a custom task. Its function gives the right answer for one case."""

import numpy as np

from grader import Input, task


@task(
    inputs=[Input("qdot", "the joint rates, in rad/s and m/s", shape=("n",), between=(-1, 1))],
    returns="the speed of the tool point in m/s, a number",
    mistakes={"speed-squared": "A vector's length is the square root of its sum of squares."},
    solution="return np.linalg.norm($jacobian[:3] @ qdot)",
)
def tool_speed(case):
    """How fast the tool point moves."""
    speed = np.linalg.norm(case.jacobian()[:3] @ case["qdot"])
    return speed**2 if case.makes("speed-squared", "it gave the square of the speed") else speed
