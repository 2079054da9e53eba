"""Kinds of slip that lab code has: points on links, lever arms, kept state, stray targets."""

import numpy as np
import pytest

from tests.grader.diagnosis.arms import (
    ELBOW,
    ROWS,
    SIX_DH,
    SIX_SCREWS,
    diagnosed,
    elbow_ik,
    exponentials,
    frames,
    jacobian,
    said,
    with_entry,
)

MARKERS = "link_points, points: [{link: 2, at: [-0.1, 0, 0.02]}, {link: 4, at: [0, 0.05, 0]}, 6]"
ARM = f"{ELBOW}, joints: {{q1: [-2, 2], q2: [-0.8, 0.6], q3: [0.8, 1.6]}}, space: xyz"


def markers(second):
    def function(q):
        links = frames(q)
        points = [links[2] @ [-0.1, 0, 0.02, 1], links[4] @ [*second, 1], links[6][:, 3]]
        return np.array(points)[:, :3]

    return function


def test_a_point_at_the_wrong_place_on_its_link():
    # At q = 0, frame 4's y points up and its z along -y.
    result = diagnosed(SIX_DH, MARKERS, markers((0, 0, 0.05)))
    assert result.mistakes == ["wrong-length"]
    assert "point 2 were moved on its link by (0, -0.05, -0.05)" in said(result)


def test_a_point_that_wanders_is_not_said_to_sit_on_its_link():
    result = diagnosed(SIX_DH, MARKERS, lambda q: markers((0, 0.05, 0.03 * q[0]))(q))
    assert result.mistakes == []


def test_a_home_pose_without_its_rotation():
    result = diagnosed(SIX_SCREWS, "pose", lambda q: exponentials(q, home=(1, 1, 1)))
    assert result.mistakes == ["tool-misplaced"]
    assert "home pose had no rotation" in said(result)


def test_frames_elsewhere_on_their_axes_are_no_wrong_lengths():
    def unturned_axes(q):
        *joints, tool = frames(q)
        slides = (0, 0.1, 0, -0.2, 0.05, 0)
        origins = [f[:3, 3] + slide * f[:3, 2] for f, slide in zip(joints, slides, strict=True)]
        linear = [np.cross([0, 0, 1], tool[:3, 3] - origin) for origin in origins]
        return np.vstack([np.transpose(linear), jacobian(q)[3:]])

    assert diagnosed(SIX_DH, "jacobian", unturned_axes).mistakes == ["axis-not-rotated"]


@pytest.mark.parametrize("crossed", [True, False])
def test_a_right_axis_crossed_with_any_other_vector(crossed):
    def function(q):
        matrix, stray = jacobian(q), 0.1 * np.cos([q[0], 2 * q[1], q[4]])
        matrix[:3, 3] += np.cross(matrix[3:, 3], stray) if crossed else stray
        return matrix

    result = diagnosed(SIX_DH, "jacobian", function)
    assert result.mistakes == []
    assert "In column 4 the axis is right" in said(result)
    assert ("Check the lever arm" in said(result)) == crossed


def test_a_table_that_each_call_adds_to():
    angles = np.zeros(6)

    def function(q):
        angles[:] += q
        return frames(angles)[-1]

    result = diagnosed(SIX_DH, "pose", function)
    assert result.mistakes == []
    assert "Called twice with the same inputs" in said(result)


def test_a_wrong_length_is_found_beside_a_few_targets_that_go_astray():
    def solver(p):
        astray = 0.5 * (np.arctan2(p[1], p[0]) > 1.7)
        return elbow_ik(p, b=0.29) + np.array([0, astray, 0])

    result = diagnosed(ARM, "ik", solver)
    assert "b were 0.29, not 0.26" in said(result)
    assert "A few targets are missed in another way" in said(result)


def test_one_of_several_solutions_that_is_always_wrong_has_lost_no_quadrant():
    def solver(p):
        turn, rise, bend = elbow_ik(p)
        return [[turn, rise, bend], [-turn, rise, bend]]

    assert "quadrant" not in diagnosed(f"{ELBOW}, space: xyz", "ik_all", solver).mistakes


def test_angular_rows_from_the_next_frame_beside_right_linear_rows():
    def function(q):
        return np.vstack([jacobian(q)[:3], frames(q)[1:, :3, 2].T])

    result = diagnosed(SIX_DH, "jacobian", function)
    assert result.mistakes == ["frame-off-by-one"]
    assert "the angular rows took each axis from the next frame" in said(result)


def test_a_wrist_that_is_mirrored_above_a_level_hand():
    arm = "chain: Rz(q1) Tx(0.4) Rz(q2) Tx(0.3) Rz(q3) Tx(0.1), space: xy"

    def solver(p):
        x, y = p[0], abs(p[1] + 0.1)  # the hand points along -y, and the sign of y is lost
        bend = np.arccos((x * x + y * y - 0.25) / 0.24)
        turn = np.arctan2(y, x) - np.arctan2(0.3 * np.sin(bend), 0.4 + 0.3 * np.cos(bend))
        return [turn, bend, -np.pi / 2 - turn - bend]

    with np.errstate(invalid="ignore"):
        result = diagnosed(arm, "ik", solver)
    assert result.mistakes == ["quadrant"]
    assert "just those with y < -0.1." in said(result)


def test_a_wrong_length_beside_a_misplaced_point():
    def function(q):
        points = frames(q, with_entry(ROWS, 0, (0, np.pi / 2, 0.35)))[1:]
        points[1, :, 3] = points[1] @ [-0.41, 0, 0, 1]
        return points[:, :3, 3]

    result = diagnosed(SIX_DH, "link_points, points: [1, 2, 3, 4, 5, 6]", function)
    assert result.mistakes == ["wrong-length"]
    assert "row 1's d were 0.35, not 0.34" in said(result)
    assert "point 2 were moved on its link by (-0.41, 0, 0)" in said(result)


@pytest.mark.parametrize("step", [1, -0.1])
def test_differences_over_a_long_step_are_no_other_robot(step):
    def tip(q):
        return np.array([np.cos(np.cumsum(q)), np.sin(np.cumsum(q))]) @ [0.4, 0.3]

    def function(q):
        return np.transpose([(tip(q + step * e) - tip(q)) / step for e in np.eye(2)])

    result = diagnosed("chain: Rz(q1) Tx(0.4) Rz(q2) Tx(0.3), space: xy", "jacobian", function)
    assert result.mistakes == []
    assert "by finite differences" in said(result)


def test_two_plain_findings_are_preferred_to_one_motion_of_four_numbers():
    arm = "chain: Rz(q1) Ry(-q2) Tx(0.4) Ry(-q3) Tx(0.3) Rz(q4) Tx(0.1)"

    def pose(q):
        axes = [(0, 0, 1), (0, -1, 0), (0, -1, 0), (0, 0, 1)]
        points = [(0, 0, 0), (0, 0, 0), (0.4, 0, 0), (0.7, 0, 0)]
        return exponentials(np.add(q, [0, 0, 0, 0.4]), axes, points, (0.8, 0, 0.02), (1, 1, 1))

    result = diagnosed(arm, "pose", pose)
    assert "zero of q4" in said(result)
    assert "Tz(0.02)" in said(result)
