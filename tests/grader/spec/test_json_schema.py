"""The JSON Schema for editors."""

import json

import pytest
import yaml
from jsonschema import Draft7Validator

from grader.files.resources import ASSIGNMENTS, PACKAGE
from grader.spec import shipped_ids
from grader.spec.json_schema import SCHEMA_FILE, schema_text
from tests import elbow

VALIDATOR = Draft7Validator(json.loads(SCHEMA_FILE.read_bytes()))
SPECS = [PACKAGE / "scaffold", *(ASSIGNMENTS / name for name in shipped_ids())]


def test_the_shipped_schema_is_current():
    Draft7Validator.check_schema(VALIDATOR.schema)
    assert SCHEMA_FILE.read_text("utf-8") == schema_text(), "run: python -m grader.spec.json_schema"


@pytest.mark.parametrize("folder", SPECS, ids=lambda folder: folder.name)
def test_it_accepts_the_shipped_specs(folder):
    VALIDATOR.validate(yaml.safe_load((folder / "assignment.yaml").read_bytes()))


def test_it_accepts_import_rules_numbers_as_text_and_a_custom_tasks_options():
    header = "timeout: 5\nallow_imports: [spatialmath]\nforbid_imports: [scipy]\ntasks: own.py\n"
    custom = "  - {function: gap, task: clearance, table: low}\n"
    VALIDATOR.validate(yaml.safe_load(f"submission: solution.py\n{header}{elbow.SPEC}{custom}"))


@pytest.mark.parametrize(
    ("old", "new"),
    [
        ("chain:", "chian:"),
        ("frame: base", "frame: world"),
        ("task: position,", "task: position, det_below: 1,"),
        ("points: 1,", "points: -1,"),
        ("task: pose, ", ""),
    ],
)
def test_it_marks_what_the_loader_refuses(old, new):
    assert not VALIDATOR.is_valid(yaml.safe_load(elbow.SPEC.replace(old, new)))
