import io
import os
import random
import stat
import struct
import sys
import zipfile

import pytest

from grader.intake import IntakeError, archives
from grader.intake.archives import Collector, is_junk, member_name
from tests.grader.intake.handins import zipped

needs_links = pytest.mark.skipif(sys.platform == "win32", reason="needs links and FIFOs")


def collect(files):
    collector = Collector()
    collector.add_mapping(files)
    return collector.files


def refusal(files):
    with pytest.raises(IntakeError) as caught:
        collect(files)
    assert caught.value.kind == "refused"
    return str(caught.value)


def link(name):
    info = zipfile.ZipInfo(name)
    info.external_attr = (stat.S_IFLNK | 0o777) << 16
    return info


@pytest.mark.parametrize(
    ("name", "junk"),
    [
        ("__MACOSX/._a.py", True),
        ("hw\\.ipynb_checkpoints\\a.ipynb", True),
        (".git/config", True),
        ("env/Lib/site-packages/x.py", True),
        ("./solution.py", False),
        ("environment/arm.py", False),
    ],
)
def test_junk(name, junk):
    assert is_junk(name) is junk


@pytest.mark.parametrize(
    ("name", "encoding"),
    [("Muñoz/é.py", "cp437"), ("Dvořák/řešení.py", "utf-8"), ("Dvořák/řešení.py", "cp852")],
)
def test_names_without_the_utf8_flag(name, encoding):
    raw = name.replace("/", "\\").encode(encoding)
    data = zipped({"x" * len(raw): b""}).replace(b"x" * len(raw), raw)
    assert member_name(zipfile.ZipFile(io.BytesIO(data)).infolist()[0]) == name


def test_junk_is_skipped_before_limits_and_links(monkeypatch):
    monkeypatch.setattr(archives, "MAX_FILES", 3)
    environment = {f"hw/myenv/bin/{n}.py": b"" for n in range(9)} | {"hw/myenv/pyvenv.cfg": b""}
    inner = zipped({"hw/a.py": b"1", link("hw/myenv/bin/python"): b"x"} | environment)
    assert collect({"all.zip": zipped({"in.zip": inner, "__MACOSX/._in.zip": b""})}) == {
        "hw/a.py": b"1"
    }


@pytest.mark.parametrize("name", ["../a.py", "x/../../a.py", "/a.py", "C:\\a.py", "..\\a.py"])
def test_paths_that_leave(name):
    assert "leads out" in refusal({"a.zip": zipped({name: b""})})
    assert "leads out" in refusal({name: b""})


def test_link_in_a_zip():
    assert "a.py is a symbolic link" in refusal({"a.zip": zipped({link("a.py"): b"b.py"})})


@needs_links
def test_links_and_pipes_in_a_folder(tmp_path):
    (tmp_path / "env").mkdir()
    (tmp_path / "env/pyvenv.cfg").touch()
    (tmp_path / "env/python").symlink_to(tmp_path)
    (tmp_path / "a.py").write_text("1")
    collector = Collector()
    collector.add_path(tmp_path)
    assert collector.files == {"a.py": b"1"}
    os.mkfifo(tmp_path / "c.py")
    with pytest.raises(IntakeError, match="not an ordinary file"):
        Collector().add_path(tmp_path)
    (tmp_path / "b.py").symlink_to(tmp_path / "a.py")
    with pytest.raises(IntakeError, match="symbolic link"):
        Collector().add_path(tmp_path)


def test_limits(monkeypatch):
    monkeypatch.setattr(archives, "MAX_FILE_BYTES", 2 << 20)
    monkeypatch.setattr(archives, "MAX_TOTAL_BYTES", 3 << 20)
    assert "a is larger than 2 MB" in refusal({"z.zip": zipped({"a": bytes(3 << 20)})})
    two = zipped({"a": bytes(2 << 20), "b": bytes(2 << 20)})
    assert "larger than 3 MB, unpacked" in refusal({"z.zip": two})
    assert "more than 2000 files" in refusal({"z.zip": zipped({f"{n}": b"" for n in range(2001)})})
    assert "more than 20 deep" in refusal({"d/" * 21 + "a.py": b""})


def test_nesting():
    data = zipped({"z.zip": zipped({"z.zip": zipped({"a.py": b"1"})})})
    assert collect({"z.zip": data}) == {"a.py": b"1"}
    assert "more than 3 deep" in refusal({"z.zip": zipped({"z.zip": data})})


def test_a_false_size_is_not_believed():
    size = 1_000_000
    data = zipped({"a.py": bytes(size)}).replace(struct.pack("<I", size), struct.pack("<I", 10))
    collector = Collector()
    collector.add_mapping({"z.zip": data})
    assert not collector.files
    assert "z.zip cannot be unpacked" in str(collector.damaged[0])


def test_a_zip_does_not_overwrite_the_file_beside_it():
    files = collect({"a.py": b"new", "old.zip": zipped({"a.py": b"old"})})
    assert files == {"a.py": b"new", "old.zip/a.py": b"old"}


def test_what_is_never_read_does_not_count_in_a_zip_either(monkeypatch):
    monkeypatch.setattr(archives, "MAX_FILE_BYTES", 1000)
    monkeypatch.setattr(archives, "MAX_TOTAL_BYTES", 1000)
    data = zipped({"hw/a.py": b"1", "hw/.venv/numpy.so": random.Random(0).randbytes(5000)})
    assert collect({"hw.zip": data}) == {"hw/a.py": b"1"}
    monkeypatch.setattr(archives, "MAX_ZIP_BYTES", 8000)
    assert "MB, zipped" in refusal({"hw.zip": data, "again.zip": data})


def test_an_endless_listing_is_refused_unparsed():
    assert "more than 100000 entries" in refusal({"z.zip": b"PK\x01\x02" * 100_001})
