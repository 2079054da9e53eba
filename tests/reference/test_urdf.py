import numpy as np
import pytest

from reference import ModelError, Robot
from reference.statics import gravity_torques
from reference.urdf import parse_urdf
from tests.reference.arms import close

ARM = """<?xml version="1.0" encoding="UTF-8"?>
<robot name="arm">
  <link name="pied"/>
  <link name="épaule"/>
  <link name="hand"><inertial><mass value="2"/></inertial></link>
  <joint name="turn" type="revolute">
    <parent link="pied"/><child link="épaule"/>
    <axis xyz="0 1 0"/>
    <limit lower="-1" upper="2"/>
  </joint>
  <joint name="slide" type="prismatic">
    <parent link="épaule"/><child link="hand"/>
    <origin xyz="0.5 0 0"/>
  </joint>
  <gazebo><sensor:camera/></gazebo>
</robot>
"""


def extended(text):
    return ARM.replace("<gazebo>", text + "<gazebo>")


def joint(parent, child, kind="fixed", more=""):
    ends = f'<parent link="{parent}"/><child link="{child}"/>'
    return f'<joint name="to_{child}" type="{kind}">{ends}{more}</joint>'


@pytest.mark.parametrize(
    "data",
    [
        ARM,
        *(ARM.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")),
        ARM.replace("UTF-8", "ISO-8859-2").encode("iso-8859-2"),
        ARM.replace("UTF-8", "UTF-16").encode(),
        ("\n \n" + ARM).replace("\n", "\r\n").encode(),
        ARM.replace("0.5 0 0", " +5e-1\t0.  .0 "),
    ],
    ids=range(10),
)
def test_any_ordinary_spelling(data):
    robot = parse_urdf(data).robot()
    assert (robot.joint_names, robot.link_names) == (["turn", "slide"], ["épaule", "hand"])
    assert robot.limits.tolist() == [[-1, 2], [-np.inf, np.inf]]
    close(robot.pose([np.pi / 2, 0.25])[:3, 3], [0, 0, -0.75])


def test_file_with_base_tool_and_root(tmp_path):
    path = tmp_path / "arm.urdf"
    path.write_text(ARM, encoding="utf-8")
    robot = Robot.from_urdf(path, base="Tz(1)", tool="Tx(1)")
    close(robot.pose([0, 0])[:3, 3], [1.5, 0, 1])
    close(gravity_torques(robot, [0, 0]), [-2 * 9.81 * 0.5, 0])
    assert Robot.from_urdf(path, root="épaule").joint_names == ["slide"]
    with pytest.raises(ModelError, match="cannot read"):
        Robot.from_urdf(tmp_path / "absent.urdf")


def test_branches():
    model = parse_urdf(extended('<link name="eye"/>' + joint("pied", "eye")))
    assert (model.root, model.leaves) == ("pied", ["hand", "eye"])
    assert model.robot("eye").dof == 0
    for ends, cause in [((), "name its tip"), (("arm",), "no link"), (("eye", "hand"), "not hang")]:
        with pytest.raises(ModelError, match=cause):
            model.robot(*ends)


def test_a_mimic_of_a_mimic_on_another_branch_is_driven_by_the_free_joint():
    first = joint("pied", "a", "prismatic", '<mimic joint="turn" multiplier="2" offset="1"/>')
    second = joint("pied", "b", "prismatic", '<mimic joint="to_a" multiplier="3" offset="4"/>')
    robot = parse_urdf(extended(f'<link name="a"/><link name="b"/>{first}{second}')).robot("b")
    assert (robot.joint_names, robot.limits.tolist()) == (["turn"], [[-1, 2]])
    close(robot.pose([0.5])[0, 3], 3 * (2 * 0.5 + 1) + 4)


def test_a_mimic_of_nothing_is_free_with_a_warning(tmp_path):
    path = tmp_path / "arm.urdf"
    path.write_text(ARM.replace("<axis", '<mimic joint="gone"/><axis'), encoding="utf-8")
    with pytest.warns(UserWarning, match='line 6: .*"gone"'):
        assert Robot.from_urdf(path).dof == 2


def test_a_planar_joint_moves_across_its_axis():
    robot = parse_urdf(ARM.replace("revolute", "planar")).robot("épaule")
    assert robot.joint_names == ["turn_x", "turn_y", "turn_angle"]
    close(robot.pose([1, 2, 0])[:3, 3], [2, 0, 1])


BAD = {
    "empty": (" \n", None, "empty"),
    "not XML": (b"\x89PNG\x00\xff", 1, "not valid"),
    "unclosed": (ARM.replace('"pied"/>\n', '"pied">\n'), 16, "<link> of line 3 is not closed"),
    "SDF": ("<sdf/>", 1, "not <robot>"),
    "no links": ("<robot/>", 1, "no <link>"),
    "macro": (extended('<xacro:leg side="left"/>'), 15, "xacro"),
    "formula": ("\n\n" + ARM.replace("0.5", "${length}"), 15, "xacro"),
    "entity": ('<!DOCTYPE r [\n<!ENTITY a "aa">]><robot name="&a;"/>', 2, "entity"),
    "two roots": (extended('<link name="loose"/>'), 15, 'one root.*"pied", "loose"'),
    "cycle": (extended(joint("hand", "pied")), 15, "cycle"),
    "two parents": (extended(joint("pied", "hand")), 15, "cycle"),
    "unknown link": (extended(joint("hand", "claw")), 15, '"claw", which is not defined'),
    "twice": (extended('<link name="hand"/>'), 15, "line 5 already"),
    "type": (ARM.replace("revolute", "hinge"), 6, "the types are"),
    "no parent": (ARM.replace('<parent link="pied"/>', ""), 6, "<parent"),
    "zero axis": (ARM.replace("0 1 0", "0 0 0"), 8, "zero"),
    "limits": (ARM.replace('"-1"', '"3"'), 9, "above"),
    "mass": (ARM.replace('value="2"', 'value="-2"'), 5, "negative"),
    "own mimic": (ARM.replace("<axis", '<mimic joint="turn"/><axis'), 6, "cycle of mimic"),
    "deep": ("<a>" * 200, 1, "nested"),
    "large": (b" " * 10_000_001, None, "10 MB"),
    "many links": (extended("<link/>" * 1001), 2, "more than 1000"),
    **{
        word: (ARM.replace("0.5", word), 13, "3 finite numbers")
        for word in ("nan", "inf", "1e999", "0,5", "1_0", "1 2", "pi")
    },
}


@pytest.mark.parametrize("name", BAD)
def test_errors_name_file_line_and_cause(name):
    data, line, cause = BAD[name]
    with pytest.raises(ModelError, match=cause) as caught:
        parse_urdf(data, "arm.urdf")
    assert caught.value.line == line
    assert str(caught.value).startswith(f"arm.urdf:{line or ''}")
