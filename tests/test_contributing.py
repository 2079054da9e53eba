"""The examples of CONTRIBUTING.md, made in a copy of the package as that page says."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path
from textwrap import dedent, indent

ROOT = Path(__file__).parent.parent
SPEC = """id: speeds
units: {length: mm}
robots: {arm: {chain: Rz(q1) Tx(0.5), space: xy}}
exercises: [{function: right, task: tip_speed}, {function: squared, task: tip_speed}]
"""
SOLUTION = """
def right(q, qdot): return abs(500 * qdot[0])
def squared(q, qdot): return 1000 * (0.5 * qdot[0]) ** 2
"""


def insert(path, marker, text):
    """On the line after `marker`."""
    before, after = path.read_text("utf-8").split(marker, 1)
    path.write_text(f"{before}{marker}\n{text}{after}", "utf-8")


def test_a_task_and_a_mistake_are_added_as_described(tmp_path):
    page = (ROOT / "CONTRIBUTING.md").read_text("utf-8")
    task, dimensions, kind, makes = map(dedent, re.findall(r"```python\n(.*?) *```", page, re.S))
    for package in ("grader", "reference"):
        shutil.copytree(ROOT / package, tmp_path / package)
    builtin = tmp_path / "grader" / "tasks" / "builtin"
    task = task.replace("    return speed", f"{indent(makes, '    ')}    return speed")
    with (builtin / "jacobians.py").open("a", encoding="utf-8") as module:
        module.write(f"\n\n{task}")
    insert(builtin / "dimensions.py", "DIMENSIONS: dict[str, Dimensions] = {", dimensions)
    insert(tmp_path / "grader" / "mistakes" / "catalogue.py", '"Any": {', kind)
    (tmp_path / "spec.yaml").write_text(SPEC)
    (tmp_path / "work.py").write_text(SOLUTION)
    command = [sys.executable, "-m", "grader", "grade", "spec.yaml", "work.py", "-o", "out"]
    subprocess.run(command, cwd=tmp_path, check=True, capture_output=True)
    right, squared = json.loads((tmp_path / "out" / "result.json").read_bytes())["exercises"]
    assert right["status"] == "passed"
    assert squared["mistakes"] == ["norm-squared"]
    assert "What are the units of your answer?" in squared["feedback"]
