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
        ('"tool"', '"tol"', "error", 0, 'no link "tool". Did you mean "tol"?'),
        ("</robot>", "</robo>", "error", 0, "arm.urdf:11:"),
        (URDF, '<robot name="a"><link name="base"/></robot>', "missing", 0, "no joints yet"),
    ],
)
def test_a_urdf_is_graded_by_its_kinematics_and_limits(old, new, status, score, said):
    file = ("arm.urdf", URDF.replace(old, new).encode())
    result = judged(key_of(SPEC), file)["arm.urdf"]
    assert (result.status, result.score) == (status, score)
    assert said in result.feedback
