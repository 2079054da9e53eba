"""The commands of the GitHub and GitLab workflows, in a mock of the instructor's repository."""

import csv
import os
import shutil
import subprocess
import zipfile

import pytest

from grader.errors import InputError
from grader.export.repositories import Repository as Listed
from grader.export.repositories import login_options, read_repositories
from tests.grader.course.classes import write, write_folder
from tests.grader.export import formats
from tests.grader.export.mocks import SEED, SUBMISSIONS, Repository

linux = pytest.mark.usefixtures("full_isolation")
both = pytest.mark.parametrize("platform", ["github", "gitlab"])


def totals(repository):
    with open(repository.artifact / "grades.csv", encoding="utf-8-sig", newline="") as file:
        return {row["student"]: row["total"] for row in csv.DictReader(file)}


def git_repository(folder, files):
    folder.mkdir()
    write_folder(folder, files)
    git = ["git", "-C", folder, "-c", "user.name=a", "-c", "user.email=a@example.org"]
    for step in (["init"], ["add", "."], ["commit", "--no-gpg-sign", "-m", "a"])[
        : 3 if files else 1
    ]:
        subprocess.run([*git, *step], check=True, capture_output=True)
    return folder.as_uri()


@linux
@both
def test_a_class_with_every_kind_of_submission(exported, tmp_path, platform):
    repository = Repository(platform, exported(platform), tmp_path)
    for student, files in SUBMISSIONS.items():
        write_folder(repository.home / "submissions" / student, files)
    write(repository.home / "roster.csv", "\n".join(["id", *SUBMISSIONS]))
    done = repository.run()
    assert done.returncode == 3, done.stdout
    expected = {"right": "10", "wrong": "6", "corrupt": "0", "missing": "", "fault": ""}
    assert totals(repository) == expected
    assert formats.junit(repository.junit.read_bytes()) == {
        "two-links.right": 10,
        "two-links.wrong": 6,
        "two-links.corrupt": 0,
        "fault": None,
    }
    written = [path.read_bytes() for path in repository.root.rglob("*") if path.is_file()]
    assert not any(SEED.encode() in data for data in [*written, done.stdout.encode()])
    if platform == "github":
        commands = formats.workflow_commands(done.stdout)
        assert [c.properties["title"] for c in commands if c.name == "error"] == ["fault"]
        summary = repository.summary.read_text("utf-8")
        assert "| `wrong` | 6 | graded | `degrees" in summary
        assert "| `fault` |  | fault |" in summary


@linux
@both
def test_a_missing_seed_is_named(exported, tmp_path, platform):
    repository = Repository(platform, exported(platform), tmp_path)
    write_folder(repository.home / "submissions/ann", SUBMISSIONS["right"])
    done = repository.run(seed="")
    assert done.returncode == 2
    assert "KINEGRADE_SEED is not set. Add it as" in done.stdout
    assert formats.junit(repository.junit.read_bytes()) == {"class": None}


@linux
def test_a_public_repository_and_a_weak_sandbox_are_refused(exported, tmp_path):
    repository = Repository("gitlab", exported("gitlab"), tmp_path)
    write_folder(repository.home / "submissions/ann", SUBMISSIONS["right"])
    assert "Make it private" in repository.run(visibility="internal").stdout
    assert "isolation is required" in repository.run(KINEGRADE_SANDBOX="portable").stdout
    assert not (repository.artifact / "grades.csv").exists()


@linux
@pytest.mark.skipif(not shutil.which("git"), reason="there is no git")
def test_students_repositories_are_fetched(exported, tmp_path):
    repository = Repository("github", exported("github"), tmp_path)
    lines = f"ann {git_repository(tmp_path / 'ann', SUBMISSIONS['wrong'])}\n"
    lines += f"bo {git_repository(tmp_path / 'bo', {})}\n"
    write_folder(repository.home / "submissions/cy", SUBMISSIONS["right"])

    write(repository.home / "repositories.txt", f"{lines}di {(tmp_path / 'gone').as_uri()}")
    done = repository.run()
    assert done.returncode == 3
    assert "\ndi: " in formats.workflow_commands(done.stdout)[0].message
    assert not (repository.artifact / "grades.csv").exists()

    write(repository.home / "repositories.txt", lines)
    done = repository.run()
    assert done.returncode == 0, done.stdout
    assert totals(repository) == {"ann": "6", "bo": "0", "cy": "10"}


@linux
@pytest.mark.skipif(not shutil.which("git"), reason="there is no git")
def test_the_token_is_for_the_platforms_own_server(monkeypatch, tmp_path):
    monkeypatch.setenv("KINEGRADE_GIT_TOKEN", "a $token")
    options = login_options("https://git.example.org")
    alone = {"PATH": os.environ["PATH"], "HOME": str(tmp_path), "GIT_CONFIG_NOSYSTEM": "1"}
    alone |= {"GIT_TERMINAL_PROMPT": "0", "KINEGRADE_GIT_TOKEN": "a $token"}

    def answer(url):  # asks git's helpers, and no server
        command = ["git", *options, "credential", "fill"]
        return subprocess.run(
            command, input=f"url={url}\n", env=alone, cwd=tmp_path, capture_output=True, text=True
        ).stdout

    assert "password=a $token\n" in answer("https://git.example.org/class/ann")
    assert "token" not in answer("https://git.example.org.example.net/class/ann")
    assert "a $token" not in " ".join(options)


@linux
def test_a_download_with_the_instructors_overrides(exported, tmp_path):
    repository = Repository("gitlab", exported("gitlab"), tmp_path)
    with zipfile.ZipFile(repository.home / "submissions.zip", "w") as archive:
        archive.writestr("liann_11_501_solution.py", SUBMISSIONS["wrong"]["solution.py"])
    write(repository.home / "overrides.csv", "student,exercise,score\n11,tip,1.5\n")
    done = repository.run()
    assert done.returncode == 0, done.stdout
    assert totals(repository) == {"11": "7.5"}
    assert formats.junit(repository.junit.read_bytes()) == {"two-links.11": 7.5}


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_list_of_repositories_as_people_save_it(tmp_path, encoding):
    text = "# class\r\n\r\nžofie,https://example.org/a,\r\n bo\thttps://example.org/b v1.0 \r\n"
    assert read_repositories(write(tmp_path / "list.txt", text.encode(encoding))) == [
        Listed("žofie", "https://example.org/a", "HEAD"),
        Listed("bo", "https://example.org/b", "v1.0"),
    ]


@pytest.mark.parametrize(
    "line", ["../bo file:///b", "bo --upload-pack=x", "bo file:///b --force", "bo", "ANN file:///b"]
)
def test_a_bad_line_is_named(tmp_path, line):
    with pytest.raises(InputError, match=r"list\.txt:2: "):
        read_repositories(write(tmp_path / "list.txt", f"ann file:///a\n{line}"))
