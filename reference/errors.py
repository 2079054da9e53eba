"""The one exception that the library raises for bad input."""

from collections.abc import Collection


class ModelError(ValueError):
    """A description or an argument that cannot be used. `line` is set for errors in a file."""

    def __init__(self, cause: str, line: int | None = None) -> None:
        super().__init__(cause)
        self.line = line


def require_choice(what: str, value: str, choices: Collection[str]) -> None:
    """Raise a ModelError that lists the choices, unless `value` is one of them."""
    if value not in choices:
        raise ModelError(f'{what} is "{value}", but must be one of: {", ".join(choices)}')
