import os
import sys

import pytest

from grader.course.download import sort_download
from grader.course.layouts.hand_in import Context
from grader.course.source import Entry, open_source
from grader.errors import InputError
from grader.intake import IntakeError, archives
from tests.grader.course.classes import OUTLINE, write, write_folder, zipped


def sort(*paths):
    return sort_download([Entry(path) for path in paths], Context(OUTLINE.workspace), None)


def files(*paths):
    return {hand_in.key: sorted(hand_in.files) for hand_in in sort(*paths).hand_ins}


def test_a_plain_class():
    assert files("j.doe.py", "j.doe.pdf", "bo/", "cy/src/a.py", "di.zip", "ed.py.txt") == {
        "j.doe": ["j.doe.pdf", "j.doe.py"],
        "bo": [],
        "cy": ["src/a.py"],
        "di": ["di.zip"],
        "ed": ["ed.py.txt"],
    }


def test_a_wrapping_folder_is_not_a_student_but_a_lone_student_is():
    assert list(files("hw/", "hw/all/ann.py", "hw/all/bo/solution.py")) == ["ann", "bo"]
    assert list(files("ann/solution.py", "ann/helper.py")) == ["ann"]
    assert list(files("hw/ann/solution.py")) == ["ann"]
    assert list(files("hw/doejane_11_500_solution.py")) == ["11"]
    assert list(files("Jo Do_4_assignsubmission_file/a.py")) == ["4"]


def test_a_folder_beside_a_file_of_its_name_is_ambiguous():
    [hand_in] = sort("ann.py", "ann/solution.py").hand_ins
    assert str(hand_in.ambiguity) == "It is unclear which to grade: ann/ or ann.py."


@pytest.mark.parametrize(
    ("path", "expected"),
    [
        ("doejane_11_500_solution.py", ("11", "doejane", False, ["solution.py"])),
        ("van_dam_LATE_11_500_1_2_hw.py", ("11", "van_dam", True, ["1_2_hw.py"])),
        ("李雷_11_500_solution-2.ipynb", ("11", "李雷", False, ["solution.ipynb"])),
        ("LATE_anon_aB3x9_500_solution.py", ("anon_aB3x9", "", True, ["solution.py"])),
        ("doejane_LATE_11_text.html", ("11", "doejane", True, [])),
        ("Jo Do_4_assignsubmission_file_/src/a.py", ("4", "Jo Do", False, ["src/a.py"])),
        ("Jo Do_4_assignsubmission_file/a.py", ("4", "Jo Do", False, ["a.py"])),
        ("Jo 2_Do_4_assignsubmission_file_my_5_a.py", ("4", "Jo 2_Do", False, ["my_5_a.py"])),
        ("Jo Do_4_assignsubmission_onlinetext/onlinetext.html", ("4", "Jo Do", False, [])),
    ],
)
def test_platform_names(path, expected):
    [hand_in] = sort(path).hand_ins
    assert (hand_in.key, hand_in.name, bool(hand_in.late), list(hand_in.files)) == expected


def test_the_latest_canvas_upload_counts_but_numbered_parts_all_stay():
    repeats = ["a_1_1000_solution-1.py", "a_1_999_solution.py"]
    first, second = sort(*repeats, "b_2_7_part-1.py", "b_2_8_part-2.py").hand_ins
    assert first.files == {"solution.py": Entry("a_1_1000_solution-1.py")}
    assert list(second.files) == ["part-1.py", "part-2.py"]


@pytest.mark.parametrize(
    "paths",
    [
        ["ann_2026_10_hw.py", "bo_2026_10_hw.py"],
        ["hw_1_4711_solution.py", "hw_1_4712_solution.py"],
    ],
)
def test_names_that_only_look_like_canvas_keep_their_students_apart(paths):
    assert len(sort(*paths).hand_ins) == 2


def read_all(path):
    with open_source(path) as source:
        hand_ins = sort_download(source.entries, Context(OUTLINE.workspace), None).hand_ins
        return {h.key: source.read(h.files, OUTLINE.workspace) for h in hand_ins}


def test_a_folder_and_its_zip_read_alike_without_junk(tmp_path):
    content = {"ann.py": "a", "bo/s.py": "b", "bo/talk.mp4": "film", ".DS_Store": "x"}
    content |= {"__MACOSX/._ann.py": "x", "bo/env/pyvenv.cfg": "x"}
    expected = {"ann": {"ann.py": b"a"}, "bo": {"s.py": b"b", "talk.mp4": b""}}
    assert read_all(write_folder(tmp_path / "class", content)) == expected
    assert read_all(write(tmp_path / "class.zip", zipped(content))) == expected


def test_limits_and_a_cut_download(tmp_path, monkeypatch):
    data = zipped({"ann.py": "#" * 2000, "bo.py": ""})
    monkeypatch.setattr(archives, "MAX_FILE_BYTES", 1000)
    with pytest.raises(IntakeError, match=r"ann\.py is larger than"):
        read_all(write(tmp_path / "class.zip", data))
    packed = {"ann.zip": bytes(2000), "bo.py": ""}
    assert read_all(write_folder(tmp_path / "class", packed))["ann"] == {"ann.zip": bytes(2000)}
    with pytest.raises(InputError, match="not a folder or a whole zip"):
        read_all(write(tmp_path / "cut.zip", data[:-30]))


@pytest.mark.skipif(sys.platform == "win32", reason="links need a privilege")
def test_a_link_to_another_submission_is_refused(tmp_path):
    os.symlink(write(tmp_path / "ann.py", "a"), tmp_path / "bo.py")
    with pytest.raises(IntakeError, match=r"bo\.py is a symbolic link"):
        read_all(tmp_path)
