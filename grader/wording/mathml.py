"""LaTeX as the MathML that browsers draw without a script.

latex2mathml's own serialiser leaves `<` unescaped in text, so its tree is written out here, and
mended on the way where it strays from MathML Core.
"""

from __future__ import annotations

import re
import unicodedata
from html import escape, unescape
from itertools import pairwise
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

_SCRIPTS = {"msub": 1, "msup": 1, "msubsup": 2, "mover": 1, "munder": 1, "munderover": 2}
_VARIANTS = {
    "bold": "BOLD",
    "bold-italic": "BOLD ITALIC",
    "double-struck": "DOUBLE-STRUCK",
    "script": "SCRIPT",
    "sans-serif": "SANS-SERIF",
    "fraktur": "FRAKTUR",
}
_REWRITES = (
    (r"\\(begin|end)\{(?:aligned|align|split|gathered)\}", r"\\\1{align*}"),
    (r"\\operatorname\*?\{(\w+)\}", r"\\,\\mathrm{\1}"),
    (r"\^\s*(?:\\circ\b|\{\\circ\})", r"\\text{°}"),
)


def to_mathml(latex: str, *, block: bool) -> str:
    """The formula as MathML, or its source as code where it cannot be read."""
    rewritten = latex
    for pattern, replacement in _REWRITES:
        rewritten = re.sub(pattern, replacement, rewritten)
    try:
        inner = "".join(map(_serialised, convert_to_element(rewritten, display=_mode(block))))
    except Exception:  # The converter raises a dozen unrelated types on bad input.
        return f'<code class="bad-maths" dir="ltr">{escape(latex)}</code>'
    return f'<math dir="ltr" display="{_mode(block)}">{inner}</math>'


def _mode(block: bool) -> str:
    return "block" if block else "inline"


def _serialised(element: Element) -> str:
    tag, text = element.tag, unescape(element.text or "")
    attributes = {k: v for k, v in element.attrib.items() if k not in ("href", "style")}
    if variant := _VARIANTS.get(attributes.get("mathvariant", "")):
        text = "".join(_styled(letter, variant) for letter in text)
    if _is_function(element):
        tag, attributes = "mo", attributes | {"lspace": "0.1em", "rspace": "0.15em"}
    elif tag == "mo" and text in ("˙", "¨"):  # At script size, q̇ is hard to tell from q.
        attributes |= {"scriptlevel": "0", "mathsize": "125%"}
    elif tag == "mo" and text in ("|", "‖", "/") and attributes.get("stretchy") != "true":
        attributes |= {"stretchy": "false", "lspace": "0", "rspace": "0"}
    for before, sign in pairwise(element):
        if _is_unary(before, sign):
            sign.attrib |= {"lspace": "0", "rspace": "0"}
    children = [_serialised(child) for child in element]
    scripts = _SCRIPTS.get(tag, 0)
    if scripts and len(children) > scripts + 1:  # a bracketed matrix with an exponent
        children = ["<mrow>", *children[:-scripts], "</mrow>", *children[-scripts:]]
    elif len(children) > 1:
        children = _brackets_beside_tables(element, children)
    opening = "".join(f' {name}="{escape(value)}"' for name, value in attributes.items())
    return f"<{tag}{opening}>{escape(text)}{''.join(children)}</{tag}>"


def _is_function(element: Element) -> bool:
    """Whether it is a name such as sin, which needs space around it."""
    return element.tag in ("mi", "mo") and re.fullmatch("[a-z]{2,}", element.text or "") is not None


def _is_unary(before: Element, sign: Element) -> bool:
    after_opening = before.tag == "mo" and unescape(before.text or "") in tuple("=([,<>≤≥≈←→")
    return after_opening and sign.tag == "mo" and unescape(sign.text or "") in ("−", "+", "±")


def _brackets_beside_tables(element: Element, children: list[str]) -> list[str]:
    """Group each matrix with its brackets, so that they stretch to it and to nothing else."""
    for k in range(1, len(element) - 1):
        if [part.tag for part in element[k - 1 : k + 2]] == ["mo", "mtable", "mo"]:
            children[k - 1], children[k + 1] = (
                f"<mrow>{children[k - 1]}",
                f"{children[k + 1]}</mrow>",
            )
    return children


def _styled(letter: str, variant: str) -> str:
    """Chromium ignores `mathvariant`, and needs Unicode's own bold or script letter."""
    name = re.sub(r"^(LATIN|GREEK) | LETTER", "", unicodedata.name(letter, ""))
    for prefix in ("MATHEMATICAL ", ""):
        try:
            return unicodedata.lookup(f"{prefix}{variant} {name}")
        except KeyError:
            continue
    return letter
