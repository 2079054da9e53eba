"""What the MATLAB tests and benchmark share."""

import io
import shutil
import zipfile
from functools import cache
from textwrap import dedent

import pytest

from grader.files.resources import ASSIGNMENTS
from grader.keys.build import build_key
from grader.spec.loader import assignment_from_files

needs_octave = pytest.mark.skipif(not shutil.which("octave-cli"), reason="needs GNU Octave")


def encoded(files):
    return {name: dedent(d).encode() if isinstance(d, str) else d for name, d in files.items()}


def assignment_of(spec, **files):
    return assignment_from_files(encoded({"assignment.yaml": spec, **files}), "assignment.yaml")


def shipped(name, code="matlab"):
    spec = (ASSIGNMENTS / name / "assignment.yaml").read_text("utf-8")
    return assignment_of(f"code: {code}\n{spec}".encode())


@cache
def shipped_key(name, code="matlab"):
    return build_key(shipped(name, code), "1")


def solution(name, suffix="m"):
    return (ASSIGNMENTS / name / f"solution.{suffix}").read_text("utf-8")


def live_script(*blocks):
    """Code blocks, each after a paragraph of prose."""
    paragraph = '<w:p><w:pPr><w:pStyle w:val="{}"/></w:pPr><w:r><w:t>{}</w:t></w:r></w:p>'
    prose = paragraph.format("text", "The function below is mine &amp; right.")
    body = "".join(prose + paragraph.format("code", f"<![CDATA[{code}]]>") for code in blocks)
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("matlab/document.xml", f"<w:document><w:body>{body}</w:body></w:document>")
    return packed.getvalue()
