"""docs/adopting.md, followed as it is written."""

import re
from pathlib import Path

from click.testing import CliRunner

from grader.cli.validate import command

GUIDE = (Path(__file__).parents[3] / "docs" / "adopting.md").read_text("utf-8")


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", GUIDE, re.DOTALL)


def test_the_guide_leads_to_a_short_spec_that_validates(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (code, _), (spec, added, _), (report,) = blocks("python"), blocks("yaml"), blocks("text")
    for text in (code, spec):
        path = Path(text.splitlines()[0].removeprefix("# "))
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(text, "utf-8")
    first = CliRunner().invoke(command, ["assignment.yaml", "--seeds", "2"])
    assert first.exit_code == 1
    assert report in first.output

    Path("assignment.yaml").write_text(spec + added, "utf-8")
    second = CliRunner().invoke(command, ["assignment.yaml", "--seeds", "2", "--strict"])
    assert second.exit_code == 0, second.output
    assert len((spec + added).splitlines()) < 20
