import re
from dataclasses import replace
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pytest

from grader.figures import mechanism_figure, robot_figure
from grader.figures.camera import PLAN, Camera
from grader.figures.canvas import Canvas
from grader.figures.lettering import Lettering, to_latex
from grader.figures.mechanism_layout import lay_out
from grader.figures.posing import PosableRobot
from grader.figures.robot_parts import parts_of
from grader.figures.solids import MOTION, SolidPainter
from grader.spec import load_assignment
from tests.grader.figures.gallery import FAMILIES, MECHANISMS, ROBOTS, chain, mechanism
from tests.grader.figures.labels import label_faults

SVG = "{http://www.w3.org/2000/svg}"


def labels(svg):
    return ["".join(text.itertext()) for text in ElementTree.fromstring(svg).iter(f"{SVG}text")]


def random_chain(seed):
    dice = np.random.default_rng(seed)
    steps = []
    for joint in range(1, dice.integers(2, 8)):
        axis, sign = dice.choice(list("xyz")), dice.choice(["", "-"])
        steps.append(f"{dice.choice(list('RRT'))}{axis}({sign}q{joint})")
        extras = ["", f"Tx(l{joint})", f"Tz(-l{joint})", "Ty(0.002)", f"Rx(0.7) Ty(l{joint})"]
        steps.append(dice.choice(extras))
    return chain(" ".join(steps))


def test_no_two_labels_overlap(page):
    shipped = ("rr", "trr", "spherical", "scara", "rrpprr", "screws")  # met in test_handout.py
    robots = [robot for name, robot in ROBOTS.items() if name not in shipped]
    robots += [*FAMILIES.values(), *map(random_chain, range(4))]
    figures = [robot_figure(robot, link_frames=True) for robot in robots]
    figures += map(mechanism_figure, MECHANISMS.values())
    assert not any(re.search(r"\b(nan|inf)\b", figure) for figure in figures)
    page.set_content("".join(figures))
    assert label_faults(page) == []


def test_the_measure_of_overlap_can_fail(page):
    page.set_content('<svg><text x="9" y="30">one</text><text x="12" y="35">two</text></svg>')
    assert label_faults(page) == ["figure 0: two overlaps one"]


def test_every_joint_length_and_frame_is_labelled():
    shown = set(labels(robot_figure(ROBOTS["elbow"])))
    assert {"q1", "q2", "q3", "l1", "l2", "l3", "m3"} <= shown
    assert {axis + frame for axis in "xyz" for frame in "0T"} <= shown


def test_a_figure_is_the_same_every_time():
    assert robot_figure(ROBOTS["rr"]) == robot_figure(replace(ROBOTS["rr"]))
    assert mechanism_figure(MECHANISMS["3-rrr"]) == mechanism_figure(MECHANISMS["3-rrr"])


def test_a_random_robot_is_marked_as_an_example():
    assert "one example" in labels(robot_figure(FAMILIES["planar"]))[-1]


@pytest.mark.parametrize("name", ["prr", "spherical", "rrpprr", "ur", "panda", "screws"])
def test_the_posed_tool_has_the_robots_orientation(name):
    robot = ROBOTS[name]
    q = np.linspace(0.3, 1.2, robot.model.dof)
    drawn = PosableRobot(parts_of(robot)).pose(q).tool_axes
    assert drawn == pytest.approx(robot.model.pose(q, robot.fixed)[:3, :3])


@pytest.mark.parametrize(("up", "sign"), [(1, 1), (-1, -1)])
def test_a_ring_follows_the_right_hand_rule(up, sign):
    """Seen from above, a turn about +z is counter-clockwise: its near side runs to the right."""
    canvas = Canvas()
    SolidPainter(canvas, Camera.at(30, 25)).ring(np.zeros(3), np.array([0, 0, up]), 20)
    near = re.findall(rf'd="M([^"Z]+)" stroke="{MOTION}"', canvas.finish().markup)[-1]
    points = np.array([pair.split(",") for pair in near.split()], dtype=float)
    assert points[:, 1].min() > -0.1
    assert (sign * np.diff(points[:, 0]) > 0).all()


def test_every_view_is_right_handed():
    for camera in (PLAN, Camera.at(30, 22), Camera.at(-120, 42)):
        assert np.cross(camera.right, camera.up) == pytest.approx(camera.toward)


def test_a_mechanism_shows_its_joints_and_no_count():
    assert sorted(labels(mechanism_figure(MECHANISMS["platform"]))) == sorted("UPS" * 6)


def test_given_positions_keep_their_shape():
    corners = [(0, 0), (1, 2), (4, 2), (3, 0)]
    links = ["ground a", "a b", "b c", "c ground"]
    model = mechanism(3, *(("R", *joint) for joint in zip(links, corners, strict=True))).model
    a, b, c, d = lay_out(model).joints
    assert (b - a) / (d - a) == pytest.approx((1 - 2j) / 3, abs=1e-3)
    assert c - d == pytest.approx(b - a, abs=0.01)


def test_names_stay_text():
    linkage = replace(mechanism(3, ("R", "ground <b>&\1")), title="</title><script>")
    assert labels(mechanism_figure(linkage)) == ["<b>&?"]


@pytest.mark.parametrize(
    ("formula", "latex", "shown"),
    [
        ("2*l1 - q2", "2l_{1} - q_{2}", "2l1 − q2"),
        ("theta_a + 90 deg", r"\theta_{a} + 90^\circ", "θa + 90°"),
        ("-upper_arm", r"-\mathrm{upper\_arm}", "−upper_arm"),
        ("0.30000000000000004", "0.3", "0.3"),
    ],
)
def test_formulas_are_set_as_maths(formula, latex, shown):
    assert to_latex(formula) == latex
    assert re.sub("<[^>]*>", "", Lettering.formula(formula).markup) == shown


def test_the_manual_shows_the_labels_of_the_real_figure():
    stored = Path(__file__).parents[3] / "docs" / "images" / "handout-figure.svg"
    (robot,) = load_assignment("scara").robots.values()
    assert labels(stored.read_text(encoding="utf-8")) == labels(robot_figure(robot))
