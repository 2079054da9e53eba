"""The one check of a stored format's version."""

from grader.errors import InputError


def require_known_format(where: object, version: int, newest: int) -> None:
    if version > newest:
        raise InputError(f"{where}: format {version} needs a newer kinegrade.")
