"""`kinegrade translations`"""

import re
from pathlib import Path

import click

from grader.errors import InputError
from grader.files.text import decode_text
from grader.files.writing import write_atomically
from grader.wording.catalogues import is_shipped
from grader.wording.language import primary_tag


@click.command("translations", short_help="Write a .po file for your own language or wording.")
@click.argument("language")
@click.argument("file", type=click.Path(path_type=Path, dir_okay=False))
def command(language: str, file: Path) -> None:
    """Write every message that students read to FILE, for you to translate or reword.

    LANGUAGE is a tag, such as de. Name FILE in the spec's `translations`. If FILE exists, it
    keeps its translations and gains the messages that it lacks.
    """
    from grader.wording import extract, po_files

    if not re.fullmatch(r"[A-Za-z]{2,3}([-_][A-Za-z0-9]{2,8})*", language):
        raise click.UsageError(f'"{language}" is not a language tag, such as de or pt-BR.')
    if file.suffix.lower() != ".po":
        raise click.UsageError(f"{file}: the name must end in .po.")
    tag = primary_tag(language)
    shipped = po_files.new_catalogue(tag)
    if is_shipped(tag) and tag != "en":
        shipped = extract.shipped_catalogue(tag)
    try:
        earlier = po_files.read_catalogue(tag, str(file), decode_text(file.read_bytes()))
    except FileNotFoundError:
        earlier = po_files.new_catalogue(tag, shipped.plural_forms)
    except OSError as error:
        raise InputError(f"{file}: {error.strerror}.") from None
    except po_files.CatalogueError as error:
        raise InputError(str(error)) from None
    catalogue = extract.updated(tag, earlier, extract.all_messages())
    for ours in filter(po_files.is_translated, shipped):
        if entry := catalogue.get(ours.id):
            entry.auto_comments += [f"Now: {form}" for form in po_files.forms(ours.string)]
    write_atomically(file, extract.po_text(catalogue))
    done = sum(map(po_files.is_translated, catalogue))
    click.echo(f"{file}: {len(catalogue)} messages, {done} with a translation of yours.")
