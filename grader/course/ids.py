"""Students' ids as folder names, and their order."""

import hashlib
import re
import sys
import unicodedata
from collections import Counter
from collections.abc import Sequence

_MAX_ID_BYTES = 80
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com[\d¹²³]|lpt[\d¹²³]) *(\..*)?", re.IGNORECASE)


def safe_ids(keys: Sequence[str]) -> list[str]:
    """Folder names that every system takes and tells apart. A key that is one already stays."""
    cleaned = [_cleaned(key) for key in keys]
    counts = Counter(map(_as_compared, cleaned))
    ids, taken = [], {name for name, count in counts.items() if count == 1}
    for key, name in zip(keys, cleaned, strict=True):
        if name != key or counts[_as_compared(name)] > 1:
            stem, salt = name, key
            while name == stem or _as_compared(name) in taken:
                name = f"{stem}-{hashlib.sha256(salt.encode()).hexdigest()[:6]}"
                salt += "+"
            taken.add(_as_compared(name))
        ids.append(name)
    return ids


def _cleaned(key: str) -> str:
    encoding = sys.getfilesystemencoding()  # a legacy locale cannot name every letter
    key = key.encode(encoding, "replace").decode(encoding)
    name = "".join(
        "_" if c in '<>:"/\\|?*' or unicodedata.category(c).startswith("C") else c for c in key
    )
    name = name.encode()[:_MAX_ID_BYTES].decode(errors="ignore").strip(" .")
    return f"_{name}" if not name or _WINDOWS_DEVICE.fullmatch(name) else name


def _as_compared(name: str) -> str:
    return unicodedata.normalize("NFD", name.upper().casefold())


def natural_order(text: str) -> tuple[list[tuple[str, int]], str]:
    parts = re.findall(r"(\D*)(\d{0,18})", text.casefold())
    return [(letters, int(digits or -1)) for letters, digits in parts], text
