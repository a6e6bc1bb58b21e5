"""Citations and references to equations, in the two forms that a notebook may hold.

Sphinx wants a role, such as ``{cite:t}`chen2013```. JupyterLab has neither the bibliography nor the equations' numbers,
and shows a role as its bare key. So a notebook keeps a link, such as ``[Chen (2013)](#cite-chen2013)``, whose words are
made from the bibliography or from the equation's title. The site and the slides turn the link back into the role.
"""

import re
from functools import cache
from typing import Any

from pybtex.database import parse_file
from pybtex.richtext import Text

from jointbook.contents import ROOT, book

_ROLE = re.compile(r"\{(eq|cite:t|cite:p)\}`([\w-]+)`")
_LINK = re.compile(r"\[([^\[\]]*)\]\(#(equation|cite)-([\w-]+)\)")


def as_roles(text: str) -> str:
    """The form for Sphinx. A citation that is all in brackets stays so.

    >>> as_roles("[Chen (2013)](#cite-chen2013) fitted [any words](#equation-pull-through-chen).")
    '{cite:t}`chen2013` fitted {eq}`pull-through-chen`.'
    """

    def role(link: re.Match[str]) -> str:
        words, kind, key = link.groups()
        if kind == "equation":
            return f"{{eq}}`{key}`"
        return f"{{cite:p}}`{key}`" if words.startswith("(") else f"{{cite:t}}`{key}`"

    return _LINK.sub(role, text)


def as_links(text: str) -> str:
    """The form for a notebook, with the words of every link made afresh. A key that the book lacks stays a role.

    >>> as_links("It is brittle {cite:p}`chen2013`.")
    'It is brittle [(Chen, 2013)](#cite-chen2013).'
    """

    def link(role: re.Match[str]) -> str:
        name, key = role.groups()
        if name == "eq" and key in _titles():
            named = role.string[: role.start()].lower().rstrip().endswith("equation")
            return f"[{'' if named else 'Eq. '}“{_titles()[key]}”](#equation-{key})"
        if name != "eq" and key in _bibliography():
            return f"[{citation([key], in_brackets=name == 'cite:p')}](#cite-{key})"
        return role[0]

    return _ROLE.sub(link, as_roles(text))


def citation(keys: list[str], *, in_brackets: bool) -> str:
    """Some works by author and year."""
    sources = [_authors_and_year(key) for key in keys]
    if in_brackets:
        return "(" + "; ".join(f"{authors}, {year}" for authors, year in sources) + ")"
    return "; ".join(f"{authors} ({year})" for authors, year in sources)


@cache
def _titles() -> dict[str, str]:
    return {record["label"]: record["title"] for found in book().formulas.values() for record in found}


@cache
def _bibliography() -> Any:
    return parse_file(ROOT / "references.bib").entries


def _authors_and_year(key: str) -> tuple[str, str]:
    if key not in _bibliography():
        return key, "not in the bibliography"
    entry = _bibliography()[key]
    names = [str(Text.from_latex(" ".join(p.prelast_names + p.last_names))) for p in entry.persons.get("author", [])]
    authors = f"{names[0]} et al." if len(names) > 2 else " and ".join(names)
    authors = authors or str(Text.from_latex(entry.fields["title"]))
    return authors.replace("'", "’"), entry.fields.get("year", "no date")  # it may land in a string of code
