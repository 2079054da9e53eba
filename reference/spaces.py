"""Task spaces, as rows of the linear-first Jacobian (vx, vy, vz, ωx, ωy, ωz)."""

from reference.errors import require_choice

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
