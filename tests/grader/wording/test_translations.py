"""The shipped .po files against the messages in the code, and the tools that keep them."""

from functools import cache

import pytest

from grader.cli import translations
from grader.wording import extract
from grader.wording.catalogues import LOCALES, load_language, shipped_languages
from grader.wording.markup import CODE
from grader.wording.messages import message
from grader.wording.po_files import (
    CatalogueError,
    fault_of,
    forms,
    is_translated,
    read_catalogue,
)

TRANSLATED = [tag for tag in shipped_languages() if tag != "en"]
all_messages = cache(extract.all_messages)


@pytest.mark.parametrize("tag", TRANSLATED)
def test_every_message_has_a_fitting_translation(tag):
    """To mend a failure: python -m grader.wording.extract, then fill in the .po file."""
    catalogue = extract.updated(tag, extract.shipped_catalogue(tag), all_messages())
    faults = []
    for entry in filter(lambda entry: entry.id, catalogue):
        code = set.intersection(*(set(CODE.findall(form)) for form in forms(entry.id)))
        if not is_translated(entry):
            faults.append((entry.id, "it has no translation."))
        elif fault := fault_of(entry, catalogue.num_plurals):
            faults.append((entry.id, fault))
        elif not all(code <= set(CODE.findall(form)) for form in forms(entry.string)):
            faults.append((entry.id, "the translation changes its `code`."))
    assert not faults, f"{len(faults)} faults, such as {faults[:10]}"
    assert extract.po_text(catalogue) == (LOCALES / f"{tag}.po").read_text("utf-8")


def extracted(tmp_path, monkeypatch, files):
    for name, text in files.items():
        (tmp_path / name).write_text(text)
    monkeypatch.setattr(extract, "source_files", lambda: {name: tmp_path / name for name in files})
    return extract.all_messages()


def test_nested_and_counted_messages_are_found_in_code_and_templates(tmp_path, monkeypatch):
    files = {
        "a.py": '# Translators: short.\nmessage("a " "{b}", b=message("b"))',
        "b.j2": '{{ counted("one", "many", 2) | python }} {% if message("b") %}{% endif %}',
    }
    found = {entry.id: entry for entry in extracted(tmp_path, monkeypatch, files) if entry.id}
    assert list(found) == ["a {b}", "b", ("one", "many")]
    assert [file for file, _ in found["b"].locations] == ["a.py", "b.j2"]
    assert found["a {b}"].auto_comments == ["short."]


def test_a_template_that_is_no_literal_is_refused(tmp_path, monkeypatch):
    with pytest.raises(CatalogueError, match=r"a\.py:2: "):
        extracted(tmp_path, monkeypatch, {"a.py": '\nmessage(f"a {b}")'})


def test_an_update_is_stable_and_loses_no_translation(tmp_path, monkeypatch):
    messages = extracted(tmp_path, monkeypatch, {"a.py": 'message("new")\nmessage("kept")'})
    earlier = '# mine\nmsgid "kept"\nmsgstr "zůstává"\n\nmsgid "gone"\nmsgstr "pryč"\n'

    def update(text):
        return extract.po_text(extract.updated("cs", read_catalogue("cs", "a.po", text), messages))

    once = update(earlier)
    assert once.endswith(
        '#: a.py\nmsgid "new"\nmsgstr ""\n\n# mine\n#: a.py\nmsgid "kept"\nmsgstr "zůstává"\n\n'
        '#~ msgid "gone"\n#~ msgstr "pryč"\n'
    )
    assert update(once) == once


def test_an_instructor_fills_in_the_file_that_the_command_writes(tmp_path, monkeypatch):
    monkeypatch.setattr(extract, "all_messages", all_messages)
    path = tmp_path / "de.po"
    translations.command.callback("de", path)
    blank, filled = 'msgid "Limits"\nmsgstr ""', 'msgid "Limits"\nmsgstr "Grenzen für q"'
    path.write_text(path.read_text("utf-8").replace(blank, filled), "utf-16")
    translations.command.callback("de", path)
    say = load_language("de", path.read_text("utf-8")).say
    assert (say(message("Limits")), say(message("Joint"))) == ("Grenzen für q", "Joint")
