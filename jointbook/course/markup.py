"""The book's MyST as plain Markdown, for a reader that has neither the other pages nor the bibliography."""

import json
import re
from functools import cache

from jointbook.contents import ROOT, book
from jointbook.references import as_roles, citation

# In code, a role inside an f-string has its braces doubled.
EQUATION = re.compile(r"\{\{?eq\}\}?`([^`]+)`")
_CITATION = re.compile(r"\{\{?cite:?(\w*)\}\}?`([^`]+)`")
_REFERENCE = re.compile(r"\{\{?(?:ref|doc|numref|term)\}\}?`([^`<]+?)\s*(?:<[^`]*>)?`")
_LINK = re.compile(r"\[((?:[^\[\]]|\[[^\[\]]*\])*)\]\(([\w./#:-]+)\)")
_TARGET = re.compile(r"^\(([\w:-]+)\)=\n+(?:#+ (.*))?", re.MULTILINE)
_DIRECTIVE = re.compile(r"^(`{3,}|:{3,})\{([\w-]+)\} *([^\n]*)\n(.*?)^\1 *$", re.MULTILINE | re.DOTALL)


def equation_number(label: str) -> str:
    """An equation's number in the book, or its label if its chapter is not in the contents."""
    return f"({book().equation_numbers.get(label, label)})"


def references(text: str) -> str:
    """Spell out equations' numbers and citations, and reduce links into the book to their words. Safe on code."""
    text = EQUATION.sub(lambda match: equation_number(match[1]), as_roles(text))
    text = _CITATION.sub(_citation, text)
    text = _REFERENCE.sub(lambda match: _headings().get(match[1]) or match[1], text)
    return _LINK.sub(_link, text)


def plain(text: str) -> str:
    """A cell of MyST as the Markdown that any notebook shows."""
    text = _DIRECTIVE.sub(_quotation, references(text))
    text = re.sub(r"(?m)^(\([\w:-]+\)=|% .*)(\n|$)", "", text)  # link targets and comments
    return re.sub(r"(?m)^(\S.*)\n: ", r"**\1.** ", text).strip()  # definitions


def _quotation(directive: re.Match[str]) -> str:
    _, name, title, body = directive.groups()
    lines = [f"**{title or name.capitalize()}**", "", *re.sub(r"(?m)^:\w+:.*\n", "", body).splitlines()]
    return "\n".join(f"> {line}" for line in lines)


def _link(link: re.Match[str]) -> str:
    words, target = link[1], link[2].lstrip("#")
    to_a_page = re.search(r"\.(ipynb|md)(#|$)", target) and not target.startswith("http")
    if to_a_page or target in _headings() or re.fullmatch(r"[a-z]+(-[a-z0-9]+)+", target):
        return words or _headings().get(target, target)
    return link[0]


@cache
def _headings() -> dict[str, str]:
    """Each link target of the book, with the heading that it marks."""
    texts = [path.read_text(encoding="utf-8") for path in (ROOT / "chapters").rglob("*.md")]
    for path in book().notebooks.values():
        texts += ["".join(cell["source"]) for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]]
    return {label: heading for text in texts for label, heading in _TARGET.findall(text)}


def _citation(role: re.Match[str]) -> str:
    return citation([key.strip() for key in role[2].split(",")], in_brackets=role[1] != "t")
