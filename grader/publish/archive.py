"""Zip files that depend on nothing but their content."""

import io
import zipfile
from collections.abc import Mapping

_ORDINARY_FILE = 0o100644 << 16
_UNIX = 3


def zip_bytes(files: Mapping[str, bytes]) -> bytes:
    """A zip of `files` in their order, with a fixed date and fixed permissions."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, content in files.items():
            member = zipfile.ZipInfo(name)
            member.create_system, member.external_attr = _UNIX, _ORDINARY_FILE
            archive.writestr(member, content, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()
