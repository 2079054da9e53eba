"""Loading a language, with and without an instructor's own .po file."""

import subprocess
import sys

import pytest

from grader.wording import catalogues
from grader.wording.catalogues import chosen_language, is_shipped, load_language
from grader.wording.language import ENGLISH
from grader.wording.messages import counted, message
from grader.wording.po_files import CatalogueError

CASES = """msgid "{count} case of {name}"
msgid_plural "{count} cases of {name}"
msgstr[0] "jeden případ {name}"
msgstr[1] "{count} případy {name}"
msgstr[2] "{count} případů {name}"
"""


def test_own_translations_lie_over_the_shipped_ones(tmp_path, monkeypatch):
    monkeypatch.setattr(catalogues, "LOCALES", tmp_path)
    shipped = 'msgid "a"\nmsgstr "A1"\n\nmsgid "b"\nmsgstr "B1"\n\nmsgid "c"\nmsgstr "C1"\n'
    (tmp_path / "sk.po").write_text(shipped)
    own = 'msgid "a"\nmsgstr "A2"\n\n#, fuzzy\nmsgid "b"\nmsgstr "B2"\n\nmsgid "c"\nmsgstr ""\n'
    language = load_language("sk-SK", own)
    assert [language.say(message(name)) for name in "abcd"] == ["A2", "B1", "C1", "d"]


def test_czech_has_three_plural_forms():
    say = load_language("cs_CZ", CASES).say
    texts = [
        counted("{count} case of {name}", "{count} cases of {name}", n, name="fk")
        for n in (1, 4, 5)
    ]
    assert list(map(say, texts)) == ["jeden případ fk", "4 případy fk", "5 případů fk"]


def test_a_language_that_we_lack_is_english():
    assert is_shipped("ES-mx") and is_shipped("en-GB") and not is_shipped("ar")
    assert load_language("ar") == ENGLISH
    assert load_language("ar", "").right_to_left
    with pytest.warns(UserWarning, match='"ar"'):
        assert chosen_language(load_language("cs"), "ar") == ENGLISH


def test_asking_for_the_assignments_language_keeps_its_own_wording():
    own = load_language("cs-CZ", CASES)
    assert chosen_language(own, "cs") is own
    assert chosen_language(own, "es").tag == "es"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ('\nmsgid "a {x}"\nmsgstr "b"', "own.po:2: the translation lacks {x}."),
        ('msgid "a {x}"\nmsgstr "{x} {y}"', "own.po:1: the translation has {y}"),
        ('msgid "a"\nmsgstr "b', "own.po:2: a line of a .po file"),
        ('msgid "a"\nmsgstr "say "b""', "own.po:2: a line of a .po file"),
        ('\n"b"', "own.po:2: "),
        (CASES.replace("{count} případů {name}", ""), "own.po:1: this message needs 3 plural"),
        ('msgid ""\nmsgstr "Plural-Forms: nplurals=2; plural=m;\\n"', "own.po:1: its header"),
    ],
)
def test_a_bad_file_is_named_with_its_line(text, said):
    with pytest.raises(CatalogueError) as caught:
        load_language("cs", text, "own.po")
    assert str(caught.value).startswith(said)


def test_english_needs_no_babel():
    code = (
        "import sys; from grader.wording.catalogues import load_language; "
        "load_language('en-US'); sys.exit('babel' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
