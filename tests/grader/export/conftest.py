import sys
from functools import cache

import pytest
from click.testing import CliRunner

from grader.cli.export import command
from tests.grader.course.classes import write_folder
from tests.grader.export.mocks import ASSIGNMENT, SEED


@pytest.fixture(scope="session")
def spec(tmp_path_factory):
    folder = tmp_path_factory.mktemp("course")
    write_folder(folder, ASSIGNMENT)
    return folder / "hw"


@pytest.fixture(scope="session")
def exported(spec, tmp_path_factory):
    """Gives a platform's export, which tests share and must not change."""

    @cache
    def export(platform, *options):
        out = tmp_path_factory.mktemp(platform)
        arguments = [platform, str(spec), "-o", str(out), *options]
        done = CliRunner().invoke(
            command, arguments, env={"KINEGRADE_SEED": SEED}, catch_exceptions=False
        )
        assert done.exit_code == 0, done.output
        return out

    return export


@pytest.fixture(scope="session")
def full_isolation():
    if sys.platform != "linux":
        pytest.skip("the platforms run Linux")
    from grader.sandbox.linux import landlock, seccomp

    if not (landlock.abi_version() and seccomp.is_available()):
        pytest.skip("this kernel lacks Landlock or seccomp")
