"""A bundle's manifest: which kinegrade published it, and what it wrote."""

from __future__ import annotations

import msgspec

MANIFEST_FORMAT = 1


class Manifest(msgspec.Struct, frozen=True, kw_only=True):
    format: int = MANIFEST_FORMAT
    assignment: str
    version: str
    files: dict[str, str]  # the SHA-256 of each file as it was published

    def to_json(self) -> bytes:
        return msgspec.json.format(msgspec.json.encode(self), indent=1) + b"\n"


def parse_manifest(content: bytes) -> Manifest | None:
    """None where it is damaged, or of a later format."""
    try:
        manifest = msgspec.json.decode(content, type=Manifest)
    except (msgspec.DecodeError, UnicodeDecodeError):
        return None
    return manifest if manifest.format <= MANIFEST_FORMAT else None
