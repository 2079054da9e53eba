"""Task spaces, as rows of the linear-first Jacobian (vx, vy, vz, ωx, ωy, ωz)."""

from collections.abc import Sequence

from reference.errors import ModelError, require_choice

ROWS: dict[str, tuple[int, ...]] = {
    "xy": (0, 1),
    "se2": (0, 1, 5),
    "xyz": (0, 1, 2),
    "se3": (0, 1, 2, 3, 4, 5),
}


def jacobian_size(dof: int, space: str) -> tuple[int, int]:
    """Rows and columns of the Jacobian of `dof` joints in a task space.

    >>> jacobian_size(5, "se2")
    (3, 5)
    """
    require_choice("the space", space, ROWS)
    return len(ROWS[space]), dof


def actuation(dof: int, space: str) -> str:
    """Whether `dof` joints are "underactuated", "fully actuated" or "redundant" in a space."""
    rows, columns = jacobian_size(dof, space)
    if columns == rows:
        return "fully actuated"
    return "redundant" if columns > rows else "underactuated"


def as_rows(rows: Sequence[int]) -> list[int]:
    """`rows` as a list, once they are known to be distinct rows of a Jacobian."""
    if len(rows) == 0 or len(set(rows) & set(range(6))) != len(rows):
        raise ModelError(f"the rows must be distinct numbers from 0 to 5, not {rows!r}")
    return list(rows)
