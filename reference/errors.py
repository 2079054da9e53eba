"""The one exception that the library raises for bad input."""

from collections.abc import Collection


class ModelError(ValueError):
    """A description or an argument that cannot be used.

    An error in a file has its `line`. Its `kind` and `values` say what the text says, for a
    caller that words it in another language.
    """

    def __init__(self, cause: str, line: int | None = None, kind: str = "", **values: str) -> None:
        super().__init__(cause)
        self.line, self.kind, self.values = line, kind, values


def require_choice(what: str, value: str, choices: Collection[str]) -> None:
    """Raise a ModelError that lists the choices, unless `value` is one of them."""
    if value not in choices:
        raise ModelError(f'{what} is "{value}", but must be one of: {", ".join(choices)}')
