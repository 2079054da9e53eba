"""An assignment, example submissions, and each platform's folders and way of starting a grader."""

import json
import os
import re
import shlex
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import yaml

from tests.grader.course.classes import DEGREES, RIGHT, write_folder
from tests.grader.export.formats import CLASSROOM50_VARIABLES

SEED = "a-seed-that-nobody-may-see"
CHAIN = "Rz(q1) Tx(0.5) Rz(q2) Tx(0.3)"
ASSIGNMENT = {
    "hw/assignment.yaml": f"""\
format: 1
id: two-links
title: "Two <links> & {{{{more}}}}"
tasks: ../tasks.py
robots:
  arm:
    chain: {CHAIN}
    joints: {{q1: [-pi, pi], q2: [-pi, pi]}}
    space: xy
exercises:
  - {{function: tip, task: position, points: 4, cases: 10}}
  - {{function: jacobian, task: jacobian, points: 5.25, cases: 10}}
  - {{function: heading, task: heading, points: 0.75, cases: 10}}
""",
    "tasks.py": """\
from grader import task

def private_comparison(case, answer):
    if answer > 1000:
        raise RuntimeError("a bug of the instructor's")
    return abs(answer - sum(case.q)) < 1e-6

@task(returns="the tool's angle", accepts=private_comparison)
def heading(case):
    return case.q[0] + case.q[1]
""",
    "hw/solution.py": "# the instructor's own solution\n",
}
HEADING = "\ndef heading(q):\n    return q[0] + q[1]\n"
NOISE = 'print("\\n::error::forged ##[error]forged <b>bold</b>")\n    a, b ='
SUBMISSIONS = {
    "right": {"solution.py": RIGHT + HEADING},  # 10 points
    "wrong": {"solution.py": DEGREES.replace("a, b =", NOISE) + HEADING},  # 6
    "corrupt": {"solution.zip": b"PK\x03\x04 and no more"},
    "missing": {},
    "fault": {"solution.py": RIGHT + HEADING.replace("q[0]", "5000 + q[0]")},
}
_NOT_INHERITED = ("KINEGRADE_", "GITHUB_", "CI_", "RUNNER_")


def environment(**variables):
    """The running Python stands for an installed autograder, unless KINEGRADE_PYTHON is ""."""
    inherited = {k: v for k, v in os.environ.items() if not k.startswith(_NOT_INHERITED)}
    path = os.pathsep.join([os.path.dirname(sys.executable), os.environ["PATH"]])
    own = {"PATH": path, "KINEGRADE_PYTHON": sys.executable, **variables}
    return inherited | {name: str(value) for name, value in own.items()}


def start(command, folder, variables, prefix=()):
    return subprocess.run(
        [*prefix, *map(str, command)],
        cwd=folder,
        env=environment(**variables),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
        timeout=900,
    )


class Gradescope:
    def __init__(self, export, root):
        self.root, self.secrets = root, root / "source"
        self.submission, self.result = root / "submission", root / "results" / "results.json"
        with zipfile.ZipFile(export / "autograder.zip") as archive:
            for member in archive.infolist():
                Path(archive.extract(member, self.secrets)).chmod(member.external_attr >> 16)
        shutil.copy(self.secrets / "run_autograder", root)
        self.submission.mkdir()
        self.result.parent.mkdir()

    def set_up(self, **variables):
        command = ["bash", self.secrets / "setup.sh"]
        return start(command, self.root, {"KINEGRADE_ROOT": self.root, **variables})

    def run(self, files, prefix=(), **variables):
        write_folder(self.submission, files)
        variables["KINEGRADE_ROOT"] = self.root
        return start([self.root / "run_autograder"], self.root, variables, prefix)


class PrairieLearn:
    def __init__(self, export, root):
        question = export / "questions" / "two-links"
        self.root, self.secrets = root, shutil.copytree(question / "tests", root / "tests")
        self.submission, self.result = root / "student", root / "results" / "results.json"
        self.submission.mkdir()
        options = json.loads((question / "info.json").read_bytes())["externalGradingOptions"]
        self._command = [w.replace("/grade", str(root)) for w in shlex.split(options["entrypoint"])]

    def run(self, files, prefix=(), **variables):
        write_folder(self.submission, files)
        return start(self._command, "/", variables, prefix)


class Classroom50:
    def __init__(self, export, root):
        self.bundle = shutil.copytree(export / "autograders" / "two-links", root / "runtime/hw1")
        self.checkout = root / "checkout"
        self.result = self.checkout / "result.json"
        write_folder(self.checkout, {".classroom50.yaml": "", ".git/HEAD": ""})

    def run(self, files, **variables):
        write_folder(self.checkout, files)
        command = [sys.executable, self.bundle / "autograder.py"]
        return start(command, self.checkout, CLASSROOM50_VARIABLES | variables)


class Repository:
    """Runs the very commands of the workflow, with the variables that it names."""

    def __init__(self, platform, export, root):
        self.platform, self.root = platform, shutil.copytree(export, root / "repository")
        self.home, self.summary = self.root / "two-links", root / "summary.md"
        if platform == "github":
            workflow = self.root / ".github/workflows/grade-two-links.yml"
            steps = yaml.safe_load(workflow.read_bytes())["jobs"]["grade"]["steps"]
            self._steps = [(step["run"], step.get("env", {})) for step in steps if "run" in step]
            self.artifact = self.root / steps[-1]["with"]["path"]
            self.junit = self.artifact / "junit.xml"
        else:
            [job] = yaml.safe_load((self.root / ".gitlab-ci.yml").read_bytes()).values()
            self._steps = [(line, job["variables"]) for line in job["script"]]
            self.artifact = self.root / job["artifacts"]["paths"][0]
            self.junit = self.root / job["artifacts"]["reports"]["junit"]

    def run(self, seed=SEED, visibility="private", **variables):
        known = {
            "secrets.KINEGRADE_SEED": seed,
            "secrets.KINEGRADE_GIT_TOKEN": "",
            "github.event.repository.visibility": visibility,
            "CI_PROJECT_VISIBILITY": visibility,
        }
        if self.platform == "github":
            variables["GITHUB_STEP_SUMMARY"] = self.summary
        elif seed:
            variables["KINEGRADE_SEED"] = seed
        for script, own in self._steps:
            values = {k: known[re.sub(r"[${} ]", "", text)] for k, text in own.items()}
            done = start(["bash", "-ec", script], self.root, variables | values)
            if done.returncode:
                break
        return done
