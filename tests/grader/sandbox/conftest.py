from contextlib import contextmanager
from textwrap import dedent

import pytest

from grader.intake import read_submission
from grader.model.answers import Workspace
from grader.sandbox import Sandbox


@pytest.fixture(scope="session")
def sandbox():
    with Sandbox() as shared:
        yield shared


@pytest.fixture
def load(sandbox):
    """Opens a Session on a script, or on files by name, whose exercises are f and g."""

    @contextmanager
    def opened(files, box=sandbox, **settings):
        files = files if isinstance(files, dict) else {"solution.py": files}
        files = {n: dedent(d).encode() if isinstance(d, str) else d for n, d in files.items()}
        workspace = Workspace(**{"functions": ("f", "g")} | settings)
        with box.open(read_submission(files, workspace), workspace) as session:
            yield session

    return opened
