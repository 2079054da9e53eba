import pytest

from grader.files.text import decode_script, decode_text

TEXT = "name,θ\nDvořák,שלום\n"


@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"])
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_unicode_forms(mark, encoding, newline):
    assert decode_text((mark + TEXT.replace("\n", newline)).encode(encoding)) == TEXT


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("# 90° and l²", "cp1252"),
        ("José Muñoz,s1\nAna Pérez,s2", "cp1252"),
        ("Müller;Größe\nFrançois;Søren", "cp1252"),
        ("# ángulo en radianes – ¿cuál?", "cp1252"),
        ("Jiří Dvořák,s1\nŽofie Šťastná,s2", "cp1250"),
        ("# Příliš žluťoučký kůň", "cp1250"),
        ("Jiří Dvořák,s1\nAnna Müller,s2", "cp1250"),
        ("Łukasz Wałęsa", "cp1250"),
        ("Ayşe Yılmaz,Çağrı", "cp1254"),
        ("דוד כהן,s1\nמרים לוי,s2", "cp1255"),
        ("# Прямая кинематика манипулятора, углы заданы в радианах", "cp1251"),
        ("# 順運動学を計算する。角度はラジアンで与えられる", "cp932"),
    ],
)
def test_legacy_code_pages(text, encoding):
    assert decode_text(text.encode(encoding)) == text


def test_one_stray_byte_does_not_spoil_utf8():
    assert decode_text("θ1 θ2 θ3 α β γ ".encode() + b"\xb0") == "θ1 θ2 θ3 α β γ \ufffd"


def test_empty():
    assert decode_text(b"") == ""


def test_coding_line_names_the_code_page():
    source = "#!/usr/bin/env python\n# -*- coding: koi8-r -*-\nж = 1\n"
    assert decode_script(source.encode("koi8-r")) == source


@pytest.mark.parametrize("declared", ["utf-8", "no-such-codec", "hex"])
def test_a_wrong_coding_line_is_ignored(declared):
    source = f"# coding: {declared}\n# 90°\n"
    assert decode_script(source.encode("cp1252")) == source
