import pytest

from tests.elbow import judged, key_of

SPEC = """\
id: x
robots:
  arm: {chain: Rz(q1) Tx(0.5) Tx(q2) Tz(0.1), joints: {q1: [-pi, pi], q2: [0, 0.3]}}
exercises: [{file: arm.urdf, task: write_urdf, points: 3}]
"""
URDF = """\
<robot name="mine">
  <link name="world"/><link name="a"/><link name="b"/><link name="tool"/><link name="camera"/>
  <joint name="slide" type="prismatic">
    <parent link="a"/><child link="b"/><origin xyz="0.5 0 0"/><limit lower="0" upper="0.3"/>
  </joint>
  <joint name="turn" type="continuous">
    <parent link="world"/><child link="a"/><axis xyz="0 0 2"/></joint>
  <joint name="end" type="fixed">
    <parent link="b"/><child link="tool"/><origin xyz="0 0 .1"/></joint>
  <joint name="eye" type="fixed"><parent link="a"/><child link="camera"/></joint>
</robot>
"""


@pytest.mark.parametrize(
    ("old", "new", "status", "score", "said"),
    [
        ("", "", "passed", 3, ""),
        ('upper="0.3"', 'upper="0.4"', "wrong", 2, 'limits of the joint "slide"'),
        ('xyz="0 0 2"', 'xyz="0 0 -1"', "wrong", 0, "q1 turned the other way"),
        ('xyz="0 0 .1"', 'xyz="0 0 0"', "wrong", 2, "were left out"),
        ('"prismatic"', '"revolute"', "wrong", 0, 'The joint "slide" should slide.'),
        ('"prismatic"', '"fixed"', "error", 0, "has 1 moving joint between"),
        ('"tool"', '"hand"', "passed", 3, ""),
        ("</robot>", "</robo>", "error", 0, "arm.urdf:11:"),
        (URDF, '<robot name="a"><link name="base"/></robot>', "missing", 0, "no joints yet"),
    ],
)
def test_a_urdf_is_graded_by_its_kinematics_and_limits(old, new, status, score, said):
    file = ("arm.urdf", URDF.replace(old, new).encode())
    result = judged(key_of(SPEC), file)["arm.urdf"]
    assert (result.status, result.score) == (status, score)
    assert said in result.feedback


def test_two_links_that_could_be_the_tool_need_its_name():
    urdf = URDF.replace('"tool"', '"tol"').replace(
        '"a"/><child link="camera"', '"b"/><child link="camera"'
    )
    result = judged(key_of(SPEC), ("arm.urdf", urdf.encode()))["arm.urdf"]
    assert 'no link "tool". Did you mean "tol"?' in result.feedback


BOOM_SPEC = """\
id: x
robots:
  arm: {chain: Tz(0.7) Rx(%s) Rz(q1) Tx(0.5), joints: {q1: [-30 deg, 60 deg]}}
exercises: [{file: arm.urdf, task: write_urdf, points: 3, limits: %s}]
"""
BOOM = """\
<?xml version="1.0"?>
<robot name="boom">
  <link name="base"/><link name="arm"/><link name="tool"/>
  <joint name="lift" type="revolute">
    <parent link="base"/><child link="arm"/>
    <origin xyz="0 0 0.7" rpy="1.5708 0 0"/><axis xyz="0 0 1"/>
    <limit lower="-0.5236" upper="1.0472"/>
  </joint>
  <joint name="end" type="fixed">
    <parent link="arm"/><child link="tool"/><origin xyz="0.5 0 0"/></joint>
</robot>
"""


def boom(old, new, angle="pi/2", limits="respected", urdf=BOOM):
    assert old in urdf
    file = ("arm.urdf", urdf.replace(old, new).encode())
    return judged(key_of(BOOM_SPEC % (angle, limits)), file)["arm.urdf"]


@pytest.mark.parametrize(
    ("angle", "written", "passes"),
    [
        ("pi/2", "1.57", True),
        ("pi/2", "1.571", True),
        ("pi", "-3.14", True),
        ("pi/4", "0.78", True),
        ("pi/4", "0.79", True),
        ("37 deg", "0.65", True),
        ("0.26", "0.26", True),
        ("1.57", "1.57", True),
        ("pi/2", "1.58", False),
        ("pi/2", "1.6", False),
    ],
)
def test_an_angle_to_two_decimals(angle, written, passes):
    assert (boom("1.5708", written, angle).status == "passed") == passes


@pytest.mark.parametrize(
    ("old", "new", "limits", "score"),
    [
        ('"-0.5236" upper="1.0472"', '"-0.52" upper="1.05"', "respected", 3),
        ("1.0472", "1.04", "respected", 3),
        ("1.0472", "1.06", "respected", 2),
        ("1.0472", "3", "ignored", 3),
        ("0 0 0.7", "0 0 0.702", "respected", 2),
        ("0 0 0.7", "0 0 0.702", "ignored", 1.5),
        ("revolute", "prismatic", "ignored", 0),
    ],
)
def test_limits_to_two_decimals_or_not_at_all(old, new, limits, score):
    assert boom(old, new, limits=limits).score == score


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ('<link name="base"/>', '<!-- ---- links ---- --><link name="base"/>'),
        ('name="boom"', 'name="A & B <2> &nbsp;"'),
        ('"1.0"', "1.0"),
        ("<?xml", "<!-- by me -->\n<?xml"),
        ('name="lift" type="revolute"', 'name="lift"type=revolute'),
        ("</robot>", "R&D</robot>\nthe end"),
    ],
)
def test_xml_as_loose_as_ros_takes_it(old, new):
    assert boom(old, new).score == 3


def test_an_error_in_loose_xml_keeps_its_line():
    loose = BOOM.replace("<robot", "<!-- --\n-- -->\n<robot")
    assert boom('xyz="0 0 1"', 'xyz="0 0"', urdf=loose).location == "arm.urdf:8"
