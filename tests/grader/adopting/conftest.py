import pytest

from grader.sandbox import Sandbox


@pytest.fixture(scope="package")
def sandbox():
    with Sandbox() as shared:
        yield shared
