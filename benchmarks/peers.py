"""nbgrader, otter-grader and plain pytest, in a virtualenv of their own, on the same work."""

from __future__ import annotations

import json
import os
import subprocess
import sys
import textwrap
import time
from pathlib import Path

import nbformat
import workload
from nbformat.v4 import new_code_cell, new_notebook

PACKAGES = ("nbgrader", "otter-grader", "pytest", "numpy", "ipykernel")
SUBMISSIONS = 6  # of the 1,000: the peers' time for each does not depend on the class's size
_KERNEL = {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}}
_OTTER_API = """\
import glob, json, time
from otter.api import grade_submission
start = time.perf_counter()
totals = [grade_submission(p, "autograder.zip", quiet=True).total for p in glob.glob("s*.ipynb")]
json.dump([time.perf_counter() - start, totals], open("timing.json", "w"))
"""


class Peers:
    def __init__(self, venv: Path) -> None:
        self.bin = venv.resolve() / "bin"
        if not (self.bin / "otter").exists():
            subprocess.run([sys.executable, "-m", "venv", venv], check=True)
            subprocess.run([self.bin / "pip", "install", "--quiet", *PACKAGES], check=True)
        self.env = {**os.environ, "PATH": f"{self.bin}{os.pathsep}{os.environ['PATH']}"}
        # The other two bring pytest plugins along, which a plain pytest would not load.
        self.env["PYTEST_DISABLE_PLUGIN_AUTOLOAD"] = "1"

    def run(self, program: str, *arguments: object, cwd: Path, check: bool = True) -> str:
        command = [self.bin / program, *map(str, arguments)]
        done = subprocess.run(command, cwd=cwd, env=self.env, capture_output=True, text=True)
        if check and done.returncode:
            raise RuntimeError(f"{program} failed:\n{done.stdout}{done.stderr}")
        return done.stdout

    def versions(self) -> str:
        listed = json.loads(self.run("pip", "list", "--format=json", cwd=self.bin))
        return ", ".join(f"{p['name']} {p['version']}" for p in listed if p["name"] in PACKAGES[:3])

    def nbgrader(self, folder: Path) -> float:
        """Seconds for each submission in one `nbgrader autograde`."""

        def notebook(source: str) -> nbformat.NotebookNode:
            marks = {"schema_version": 3, "task": False}
            answer = {
                **marks,
                "grade_id": "answer",
                "solution": True,
                "grade": False,
                "locked": False,
            }
            cells = [new_code_cell(source, metadata={"nbgrader": answer})]
            for name, test in workload.assertions().items():
                graded = {
                    **marks,
                    "grade_id": name,
                    "solution": False,
                    "grade": True,
                    "locked": True,
                }
                cells.append(new_code_cell(test, metadata={"nbgrader": {**graded, "points": 1}}))
            return new_notebook(cells=cells, metadata=_KERNEL)

        places = {"source": workload.RIGHT}
        places |= {f"submitted/s{k}": workload.submission(k) for k in range(SUBMISSIONS)}
        for place, source in places.items():
            (folder / place / "arm").mkdir(parents=True)
            nbformat.write(notebook(source), folder / place / "arm" / "arm.ipynb")
        self.run("nbgrader", "generate_assignment", "arm", cwd=folder)
        start = time.perf_counter()
        self.run("nbgrader", "autograde", "arm", cwd=folder)
        seconds = time.perf_counter() - start
        self.run("nbgrader", "export", cwd=folder)
        rows = [line.split(",") for line in (folder / "grades.csv").read_text().splitlines()]
        _check_scores([float(row[rows[0].index("score")]) for row in rows[1:]])
        return seconds / SUBMISSIONS

    def prepare_otter(self, folder: Path) -> None:
        (folder / "tests").mkdir(parents=True)
        for name, test in workload.assertions().items():
            (folder / "tests" / f"{name}.py").write_text(
                "from otter.test_files import test_case\nOK_FORMAT = False\n"
                f"name = {name!r}\npoints = 1\n\n@test_case()\ndef test({name}, np):\n"
                + textwrap.indent(test, "    ")
            )
        (folder / "solution.py").write_text(workload.RIGHT)
        for index in range(SUBMISSIONS):
            cells = [new_code_cell(workload.submission(index))]
            nbformat.write(new_notebook(cells=cells, metadata=_KERNEL), folder / f"s{index}.ipynb")
        self.run("otter", "generate", "--tests-dir", "tests", "-o", "autograder.zip", cwd=folder)

    def otter(self, folder: Path) -> float:
        """Seconds for each submission through otter's API, which needs no Docker."""
        self.run("python", "-c", _OTTER_API, cwd=folder)
        seconds, totals = json.loads((folder / "timing.json").read_text())
        _check_scores(totals)
        return seconds / SUBMISSIONS

    @staticmethod
    def prepare_pytest(folder: Path, source: str) -> Path:
        folder.mkdir(parents=True)
        (folder / "solution.py").write_text(source)
        tests = [
            f"def test_{name}():\n{textwrap.indent(test, '    ')}"
            for name, test in workload.assertions().items()
        ]
        (folder / "test_arm.py").write_text("\n".join(["from solution import *", *tests]))
        return folder

    def pytest_each(self, folder: Path) -> float:
        """Seconds for each submission, with a pytest process of its own."""
        folders = [
            self.prepare_pytest(folder / str(k), workload.submission(k)) for k in range(SUBMISSIONS)
        ]
        start = time.perf_counter()
        outputs = [self.run("pytest", "-q", cwd=one, check=False) for one in folders]
        seconds = time.perf_counter() - start
        _check_scores([4.0 * ("4 passed" in output) for output in outputs])
        return seconds / SUBMISSIONS


def _check_scores(scores: list[float]) -> None:
    """A grader that failed to run would look fast."""
    if len(scores) != SUBMISSIONS or not SUBMISSIONS * 2 / 3 <= scores.count(4.0) < SUBMISSIONS:
        raise RuntimeError(f"unexpected scores: {scores}")
