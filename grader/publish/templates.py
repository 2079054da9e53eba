"""The templates of a bundle: the instructor's in front of the shipped ones."""

from __future__ import annotations

import json
import re
import traceback
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

import jinja2

from grader.errors import InputError
from grader.files.resources import STUDENT_TEMPLATE
from grader.files.text import decode_text
from grader.sandbox.octave.literals import quoted
from grader.wording.characters import one_line
from grader.wording.language import Language
from grader.wording.markup import escape_markdown
from grader.wording.templating import environment
from grader.wording.titles import TITLE_MATHS

OVERRIDES = "student_template"  # a folder beside the spec
_LITTER = (".git", ".DS_Store", "Thumbs.db", "desktop.ini", "__pycache__", ".ipynb_checkpoints")


def docstring(text: str) -> str:
    """`text` as it must be written between triple quotes."""
    text = re.sub(r'"(?=")|"\Z', r'\\"', text.replace("\\", "\\\\"))
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


def markdown(text: str) -> str:
    """`text` as one line of Markdown that shows just that, with its maths typeset."""
    pieces = TITLE_MATHS.split(one_line(text))
    return "".join(
        piece.replace("<", r"\lt ") if index % 2 else escape_markdown(piece)
        for index, piece in enumerate(pieces)
    )


def python(text: str) -> str:
    return json.dumps(text, ensure_ascii=False)


def matlab(text: str) -> str:
    return quoted(one_line(text))


def code(names: Iterable[str]) -> list[str]:
    """Names for a list in a message, each set as code."""
    return [f"`{name}`" for name in names]


def _after(say: Callable[[object], str], escape: Callable[[str], str]) -> Callable[[object], str]:
    """The filter `escape`, for a Message too."""
    return lambda text: escape(say(text))


def _read_folder(folder: Path) -> dict[str, bytes]:
    paths = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*")}
    try:
        return {
            name: path.read_bytes()
            for name, path in sorted(paths.items())
            if path.is_file() and not name.endswith("~") and not {*name.split("/")} & {*_LITTER}
        }
    except OSError as error:
        raise InputError(f"{error.filename}: {error.strerror}.") from None


class Templates:
    """`default/NAME` is always the shipped template, so that an override can build on it."""

    def __init__(self, overrides: Path | None, language: Language) -> None:
        self._folder = overrides
        self._shipped = _read_folder(STUDENT_TEMPLATE)
        self._own = _read_folder(overrides) if overrides else {}
        self.for_pages = environment(jinja2.FunctionLoader(self._load), language)
        say = self.for_pages.filters["say"]
        for function in (one_line, docstring, markdown, python, matlab):
            self.for_pages.filters[function.__name__] = _after(say, function)
        self.for_pages.filters["code"] = code
        # In code, a line that holds only a {% tag %} must leave no trace.
        self._for_code = self.for_pages.overlay(trim_blocks=True, lstrip_blocks=True)

    def _load(self, name: str) -> tuple[str, str, None] | None:
        if self._folder and name in self._own:
            return decode_text(self._own[name]), str(self._folder / name), None
        content = self._shipped.get(name.removeprefix("default/"))
        return None if content is None else (content.decode(), str(STUDENT_TEMPLATE / name), None)

    def render(self, name: str, /, **context: object) -> str:
        return self._for_code.get_template(name).render(context)

    def further_files(self, **context: object) -> dict[str, bytes]:
        """The instructor's files that replace no template, rendered if they end in .j2."""
        return {
            name.removesuffix(".j2"): (
                self.render(name, **context).encode() if name.endswith(".j2") else content
            )
            for name, content in self._own.items()
            if name not in self._shipped
        }

    @contextmanager
    def blamed(self) -> Iterator[None]:
        """Turns a fault in one of the instructor's templates into an error with file and line."""
        try:
            yield
        except Exception as error:
            own = {str(self._folder / name) for name in self._own if self._folder}
            frames = [f for f in traceback.extract_tb(error.__traceback__) if f.filename in own]
            if not frames:
                raise
            cause = getattr(error, "message", None) or error
            if isinstance(error, jinja2.TemplateNotFound):
                cause = f'there is no template "{error.name}"'
            place = f"{frames[-1].filename}:{frames[-1].lineno}"
            raise InputError(f"{place}: {str(cause).rstrip('.')}.") from None
