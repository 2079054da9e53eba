from contextlib import contextmanager

import pytest

from grader.intake import read_submission
from grader.model.answers import Workspace
from grader.sandbox import Sandbox
from tests.matlab import encoded


@pytest.fixture(scope="session")
def box():
    with Sandbox() as shared:
        yield shared


@pytest.fixture
def load(box):
    """Opens a Session on files by name, or on the body of f(x). The exercises are f and g."""

    @contextmanager
    def opened(files, sandbox=box, **settings):
        if isinstance(files, str):
            files = {"f.m": f"function y = f(x)\n{files}\nend\n"}
            files["g.m"] = "function y = g(x)\ny = 2 * x;\nend\n"
        workspace = Workspace(**{"functions": ("f", "g"), "code": ("matlab",)} | settings)
        with sandbox.open(read_submission(encoded(files), workspace), workspace) as session:
            yield session

    return opened
