"""`kinegrade list`"""

from collections.abc import Iterator, Mapping

import click

Sections = Iterator[tuple[str, Mapping[str, str]]]


def _assignments() -> Sections:
    from grader.files.resources import ASSIGNMENTS, STUDENTS_EDITION

    if not ASSIGNMENTS.is_dir():
        yield STUDENTS_EDITION, {}
        return

    import yaml

    from grader.spec import shipped_ids

    specs = {name: (ASSIGNMENTS / name / "assignment.yaml").read_bytes() for name in shipped_ids()}
    titles = {name: yaml.safe_load(spec)["title"] for name, spec in specs.items()}
    yield "Assignments, in teaching order", titles


def _tasks() -> Sections:
    from grader.tasks.builtin.catalogue import BY_TOPIC

    for topic, tasks in BY_TOPIC.items():
        yield f"Tasks: {topic}", {name: task.summary for name, task in tasks.items()}


def _mistakes() -> Sections:
    from grader.mistakes.catalogue import BY_GROUP

    for group, kinds in BY_GROUP.items():
        yield f"Mistakes: {group}", {name: str(kind.title) for name, kind in kinds.items()}


_LISTS = {"assignments": _assignments, "tasks": _tasks, "mistakes": _mistakes}


@click.command("list")
@click.argument("what", required=False, type=click.Choice(list(_LISTS)))
def command(what: str | None) -> None:
    """List the shipped assignments, the tasks and the mistakes."""
    for name in [what] if what else _LISTS:
        for heading, entries in _LISTS[name]():
            click.secho(heading, bold=True)
            for entry, text in entries.items():
                click.echo(f"  {entry:<25}{text}")
            click.echo()
