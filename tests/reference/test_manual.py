import doctest
import importlib
import re
from pathlib import Path

MANUAL = Path(__file__).parents[2] / "docs" / "reference.md"


def test_examples_run():
    failed, tried = doctest.testfile(str(MANUAL), module_relative=False, encoding="utf-8")
    assert tried
    assert not failed


def test_listed_names_exist():
    topics = MANUAL.read_text(encoding="utf-8").split("## Topics")[1].split("\n## ")[0]
    rows = re.findall(r"^\| `(\w+)` \| (.*)", topics, re.MULTILINE)
    assert rows
    for module, listed in rows:
        names = re.findall(r"`(\w+)`", re.sub(r" \([^|]*?\)(?=,| \|)", "", listed))
        assert set(names) <= set(dir(importlib.import_module(f"reference.{module}")))
