"""The manual against the code. `python -m tests.test_docs` rewrites the generated tables."""

import re
from pathlib import Path

import pytest

from grader.keys.build import build_key
from grader.mistakes.catalogue import BY_GROUP
from grader.model.setup import Setup
from grader.spec import schema
from grader.tasks.arguments import default_arguments
from grader.tasks.builtin.catalogue import BY_TOPIC, TASKS
from tests import elbow

ROOT = Path(__file__).parent.parent
DOCS = ROOT / "docs"
PAGES = sorted([*DOCS.glob("*.md"), *ROOT.glob("*.md")])
GENERATED = re.compile(r"(?<=<!-- generated -->\n).*(?=<!-- end -->)", re.S)


def row(*cells):
    return "| " + " | ".join(cell.replace("|", "\\|") for cell in cells) + " |\n"


def task_tables():
    robot = elbow.load(elbow.SPEC.replace("[0.3, 0.8], l3: [0.2, 0.6]", "1, l3: 2")).robots["arm"]
    text = ""
    for topic, tasks in BY_TOPIC.items():
        text += f"## {topic}\n\n" + row("task", "arguments", "what it asks", "options")
        text += row(*["---"] * 4)
        for name, task in tasks.items():
            defaults = {key: option.default for key, option in task.options.items()}
            setup = Setup(robot if "robot" in task.needs else None, None, "se3", defaults)
            arguments = ", ".join(argument.name for argument in default_arguments(task, setup))
            mark = " †" if task.needs == "fixed robot" else ""
            options = ", ".join(f"`{key}`" for key in task.options)
            text += row(
                f"`{name}`{mark}", "" if task.grades_file else arguments, task.summary, options
            )
        text += "\n"
    uses = {}
    for task in TASKS.values():
        for key, option in task.options.items():
            uses.setdefault((key, option), []).append(task.name)
    text += "## Options\n\n" + row("option", "of", "values, the default first", "meaning")
    text += row(*["---"] * 4)
    for (key, option), names in uses.items():
        values = dict.fromkeys(v for v in (option.default, *option.choices) if v is not None)
        users = "most tasks" if len(names) > 5 else ", ".join(f"`{name}`" for name in names)
        text += row(f"`{key}`", users, ", ".join(f"`{value}`" for value in values), option.text)
    return text


def mistake_table():
    text = row("about", "id", "mistake") + row(*["---"] * 3)
    for group, kinds in BY_GROUP.items():
        for index, (name, kind) in enumerate(kinds.items()):
            text += row("" if index else group, f"`{name}`", str(kind.title))
    return text


TABLES = {"tasks.md": task_tables, "diagnosis.md": mistake_table}


@pytest.mark.parametrize("page", TABLES)
def test_generated_tables_are_current(page):
    assert GENERATED.search((DOCS / page).read_text("utf-8"))[0] == TABLES[page]()


def test_the_spec_page_names_every_key():
    text = (DOCS / "spec.md").read_text("utf-8")
    sections = [value for name, value in vars(schema).items() if name.endswith("Keys")]
    keys = {key for section in sections for key in section.__struct_fields__}
    assert [key for key in keys if not re.search(rf"`{key}`|\b{key}:", text)] == []


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.S)


def test_the_spec_pages_examples_load():
    whole, random, mechanism = blocks(DOCS / "spec.md", "yaml")
    assert build_key(elbow.load(whole), "seed").exercises
    for section, task in ((random, "pose"), (mechanism, "true_mobility")):
        spec = f"id: x\n{section}exercises: [{{function: f, task: {task}}}]"
        assert build_key(elbow.load(spec), "seed").exercises


def test_the_custom_task_example_grades():
    spec = elbow.with_exercises("function: gap, task: clearance", extra="tasks: tasks.py")
    key = elbow.key_of(spec, tasks_dot_py=blocks(DOCS / "api.md", "python")[-1])
    result = elbow.judged(key, gap=lambda q, table, *lengths: elbow.tip(q, *lengths)[2])["gap"]
    assert result.mistakes == ["table-forgotten"]


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", page.read_text("utf-8"), flags=re.S)
    broken = []
    for link in re.findall(r"\]\((?!https?:)([^)\s]+)\)", prose):
        name, _, anchor = link.partition("#")
        target = page.parent / name if name else page
        headings = re.findall(r"^#+ (.*)", target.read_text("utf-8"), re.M) if anchor else []
        anchors = [
            re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings
        ]
        if not target.exists() or (anchor and anchor not in anchors):
            broken.append(link)
    assert broken == []


if __name__ == "__main__":
    for page, table in TABLES.items():
        old = (DOCS / page).read_text("utf-8")
        (DOCS / page).write_text(GENERATED.sub(lambda _, table=table: table(), old), "utf-8")
