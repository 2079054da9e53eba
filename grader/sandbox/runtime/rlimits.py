"""Resource limits, on systems that have them."""

import resource
import sys

from grader.sandbox import limits

_LIMITS = {
    resource.RLIMIT_CORE: 0,
    resource.RLIMIT_FSIZE: limits.FILE_BYTES,
    resource.RLIMIT_NOFILE: limits.OPEN_FILES,
}
if sys.platform == "linux":  # macOS does not enforce these in a way that Python survives
    _LIMITS[resource.RLIMIT_DATA] = limits.MEMORY_BYTES
    _LIMITS[resource.RLIMIT_AS] = limits.ADDRESS_SPACE_BYTES


def apply_rlimits() -> None:
    for kind, limit in _LIMITS.items():
        already = resource.getrlimit(kind)[1]
        lowest = limit if already == resource.RLIM_INFINITY else min(limit, already)
        resource.setrlimit(kind, (lowest, lowest))
