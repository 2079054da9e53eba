import zipfile

import msgspec
import pytest

from grader.errors import InputError
from grader.keys.file import KEY_FORMAT, key_to_bytes, read_key
from tests.elbow import SOLUTION, SPEC, judged, key_of


@pytest.fixture(scope="module")
def stored():
    return key_to_bytes(key_of(SPEC, None))


def test_a_stored_key_judges_like_the_live_one(stored, tmp_path):
    (tmp_path / "key").write_bytes(stored)
    functions = {name: lambda *a, f=f: -1.0 * f(*a) for name, f in SOLUTION.items()}
    assert judged(read_key(tmp_path / "key"), **functions) == judged(
        key_of(SPEC, None), **functions
    )


def test_it_holds_no_chain(stored, tmp_path):
    (tmp_path / "key").write_bytes(stored)
    with zipfile.ZipFile(tmp_path / "key") as archive:
        content = b"".join(map(archive.read, archive.namelist()))
    assert b"Ry(" not in content
    assert b"Tx(l" not in content


def test_a_key_with_hidden_cases_is_never_stored():
    with pytest.raises(ValueError, match="practice"):
        key_to_bytes(key_of(SPEC))


def test_a_damaged_or_newer_file_is_refused(stored, tmp_path):
    (tmp_path / "cut").write_bytes(stored[: len(stored) // 2])
    with pytest.raises(InputError, match="damaged"):
        read_key(tmp_path / "cut")
    with zipfile.ZipFile(tmp_path / "newer", "w") as archive:
        archive.writestr("format", msgspec.msgpack.encode(KEY_FORMAT + 1))
    with pytest.raises(InputError, match="needs a newer kinegrade"):
        read_key(tmp_path / "newer")
