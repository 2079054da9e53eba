"""Forward kinematics tasks."""

from __future__ import annotations

import numpy as np

from grader.mistakes.of_assembly import robot_as_built
from grader.mistakes.of_the_pose import misread, with_base
from grader.model.key import Returns
from grader.model.setup import Setup
from grader.model.units import METRES, RADIANS
from grader.tasks import wording
from grader.tasks.api import Option, Unsuitable, task
from grader.tasks.case import Case
from grader.tasks.guards import model_of, spec_of, turns_in_the_plane
from grader.tasks.sizes import arm_span
from grader.wording.messages import Message, message
from reference.arrays import Array
from reference.transforms import invert_pose


def in_space(setup: Setup, poses: Array) -> Array:
    """Poses (..., 4, 4) as the exercise's space writes them."""
    return poses[..., [0, 1, 3], :][..., [0, 1, 3]] if setup.planar else poses


def has_pose(setup: Setup) -> None:
    if setup.planar:
        turns_in_the_plane(setup)


def point_text(setup: Setup) -> str:
    return "(x, y)" if setup.planar else "(x, y, z)"


def tool_point(setup: Setup) -> Message:
    return message(
        "the tool point {point} in the base frame, in {length}",
        length=METRES,
        point=point_text(setup),
    )


def tool_pose(setup: Setup) -> Message:
    return wording.homogeneous(message("the tool's pose in the base frame"), setup.planar)


@task(
    batched=True,
    provides="position",
    linear_in_lengths=True,
    size_at_most=arm_span,
    returns=lambda setup: Returns(
        text=tool_point(setup),
        picture="tip",
    ),
)
def position(case: Case) -> Array:
    """The position of the tool point."""
    return case.pose()[..., : 2 if case.setup.planar else 3, 3]


@task(
    batched=True,
    provides="planar",
    linear_in_lengths=True,
    size_at_most=arm_span,
    check=turns_in_the_plane,
    returns=Returns(
        text=message(
            "(x, y, φ): the tool point in the base frame, in {length}, and the tool's angle",
            length=METRES,
        ),
        meaning="angles",
        parts="planar",
        angular=(2,),
        row_units=(0, 0, 1),
        picture="frame",
        conventions=(
            message(
                "φ is the angle from the base's x axis to the tool's, counter-clockwise, in "
                "{angle}. Whole turns make no difference.",
                angle=RADIANS,
            ),
        ),
    ),
)
def planar_pose(case: Case) -> Array:
    """Position and angle (x, y, φ) of a planar tool."""
    matrix = case.pose()
    angle = np.arctan2(matrix[..., 1, 0], matrix[..., 0, 0])
    if case.makes("quadrant", message("It behaves as if φ came from arctan of a ratio.")):
        angle = np.arctan(np.tan(angle))
    return np.stack([matrix[..., 0, 3], matrix[..., 1, 3], angle], axis=-1)


@task(
    batched=True,
    provides="pose",
    linear_in_lengths=True,
    size_at_most=arm_span,
    check=has_pose,
    returns=lambda setup: Returns(
        text=tool_pose(setup),
        parts="pose",
        picture="frame",
        conventions=(
            message("The columns are the tool's axes and its position in {length}.", length=METRES),
        ),
    ),
)
def pose(case: Case) -> Array:
    """The homogeneous matrix of the tool: 4×4, or 3×3 in `xy` and `se2`."""
    return in_space(case.setup, case.pose())


def which_frames(setup: Setup) -> Message:
    spec = spec_of(setup)
    if spec.notation == "urdf":
        return message("The frames are those of the moving joints' child links, from base to tip.")
    if spec.notation == "dh" or (spec.random and spec.random.form.endswith("dh")):
        return message("Frame i is the DH frame after row i. The base frame is not included.")
    if spec.model is not None:
        return message(
            "Frame i moves with link i, and stands where the handout's table of link frames puts "
            "it. The base frame is not included."
        )
    return message(
        "Frame i moves with link i and stands at its far end, where the next joint is; the last "
        "is the tool frame. The base frame is not included."
    )


def _frames_returned(setup: Setup) -> Returns:
    size, what = (
        3 if setup.planar else 4,
        message("the pose of each link's frame in the base frame"),
    )
    return Returns(
        text=wording.shaped(what, wording.joints(setup), size, size),
        parts="frames",
        conventions=(which_frames(setup),),
    )


def has_link_frames(setup: Setup) -> None:
    has_pose(setup)
    spec = spec_of(setup)
    if spec.notation == "screws" or (spec.random and spec.random.form.endswith("screws")):
        raise Unsuitable(
            "screw axes define no link frames. Describe the robot by chain, dh or urdf"
        )


@task(
    batched=True,
    provides="frames",
    check=has_link_frames,
    size_at_most=arm_span,
    handout_shows="link frames",
    returns=_frames_returned,
)
def link_frames(case: Case) -> Array:
    """The pose of every link."""
    frames = robot_as_built(case).link_frames(case.q, case.params)
    relative = case.makes(
        "not-accumulated",
        message("It behaves as if each frame were given relative to the one before."),
    )
    elementwise = case.makes(
        "elementwise-product",
        message("It behaves as if the links' matrices were multiplied with *."),
    )
    backwards = case.makes(
        "product-order", message("It behaves as if each link's transform multiplied from the left.")
    )
    if relative or elementwise or backwards:
        frames = invert_pose(with_base(frames)[..., :-1, :, :]) @ frames
    if (elementwise or backwards) and not relative:
        for link in range(1, frames.shape[-3]):
            own, before = frames[..., link, :, :], frames[..., link - 1, :, :]
            frames[..., link, :, :] = own * before if elementwise else own @ before
    early = message("It behaves as if the list began with the base frame, and lacked the last one.")
    if case.makes("frame-off-by-one", early):
        frames = with_base(frames)[..., :-1, :, :]
    late = message("It behaves as if each link had the frame of the next one.")
    if case.makes("frame-off-by-one", late, 1.2):
        frames = np.concatenate([frames[..., 1:, :, :], case.pose()[..., None, :, :]], axis=-3)
    return in_space(case.setup, misread(case, frames))


def _has_plain_screws(setup: Setup) -> None:
    robot = model_of(setup)
    driven = [joint for step in robot.steps for joint, _ in step.joints]
    if driven != sorted(driven) or any(len(step.joints) > 1 for step in robot.steps):
        raise Unsuitable("its joints are coupled or out of order, so it has no list of screws")


def _screws_returned(setup: Setup) -> Returns:
    linear_first = setup.options["order"] == "linear-first"
    what = message(
        "one screw axis {screw} in each row", screw="(v, ω)" if linear_first else "(ω, v)"
    )
    frame = message("The screws are expressed in the tool frame, at q = 0.")
    if setup.options["kind"] == "space":
        frame = message("The screws are expressed in the base frame, at q = 0.")
    return Returns(
        text=wording.shaped(what, wording.joints(setup), 6),
        parts="joints",
        row_units=(0, 0, 0, 1, 1, 1) if linear_first else (1, 1, 1, 0, 0, 0),
        conventions=(frame,),
    )


@task(
    needs="fixed robot",
    takes_q=False,
    batched=True,
    options={
        "kind": Option("The frame that the screws are expressed in.", "space", ("space", "body")),
        "order": wording.ORDER,
    },
    check=_has_plain_screws,
    returns=_screws_returned,
)
def screw_axes(case: Case) -> Array:
    """The screw axes of the product of exponentials."""
    in_space_frame = case.option("kind") == "space"
    swapped = case.makes(
        "space-body-swapped",
        message("It behaves as if the screws were expressed in the other frame."),
    )
    screws, _ = case.robot.screw_axes(case.params, "space" if in_space_frame != swapped else "body")
    screws = np.broadcast_to(screws, (*case.q.shape, 6)).copy()
    if case.makes(
        "screw-sign", message("It behaves as if each revolute screw's linear part were negated.")
    ):
        screws[..., case.robot.revolute, 3:] *= -1
    reordered = case.makes(
        "twist-order", message("It behaves as if the linear and angular parts had changed places.")
    )
    linear_first = (case.option("order") == "linear-first") != reordered
    return np.roll(screws, 3, axis=-1) if linear_first else screws


def _can_be_written(setup: Setup) -> None:
    spec, robot = spec_of(setup), model_of(setup)
    if spec.ranges:
        raise Unsuitable(f"a URDF holds numbers, so {', '.join(spec.ranges)} cannot be a range")
    driven = [(joint, abs(rate)) for step in robot.steps for joint, rate in step.joints]
    if driven != [(joint, 1) for joint in range(robot.dof)]:
        raise Unsuitable("it needs plain revolute and prismatic joints, listed from base to tip")


def _urdf_returned(setup: Setup) -> Returns:
    limits = message("Joint limits are not graded.")
    if setup.options["limits"] == "respected":
        limits = message(
            "Give the joint limits to two decimals or more. A joint whose range is a whole turn "
            "may be continuous."
        )
    return Returns(
        text=message(
            'a URDF whose link "{link}" has the pose of the tool frame', link=setup.options["tip"]
        ),
        parts="pose",
        picture="frame",
        conventions=(
            message(
                "The root link is the base frame. The moving joints come in the figure's order, "
                "with its zero positions and directions; other names are yours to choose."
            ),
            limits,
            message(
                "Two decimals, as in 1.57, are enough for a multiple of 15° or an angle that the "
                "handout gives. Give other angles to five decimals, and lengths in full."
            ),
        ),
    )


@task(
    needs="fixed robot",
    batched=True,
    grades_file=True,
    options={
        "tip": Option("The name of the link that is the tool frame.", "tool", kind="text"),
        "limits": Option(
            "Whether the file's joint limits are graded.", "respected", ("respected", "ignored")
        ),
    },
    check=_can_be_written,
    size_at_most=arm_span,
    returns=_urdf_returned,
)
def write_urdf(case: Case) -> Array:
    """The student writes a URDF file, which is graded by its kinematics and joint limits."""
    return case.pose()
