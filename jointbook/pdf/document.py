"""An edition as one page of HTML: a cover, contents, parts, running heads, and room for page numbers."""

import json
from collections.abc import Iterator, Mapping
from pathlib import Path

from bs4 import Tag
from jinja2 import Environment, FileSystemLoader

from jointbook.contents import SITE, TITLE, pages
from jointbook.pdf.articles import parsed, site_page
from jointbook.pdf.editions import Part

HERE = Path(__file__).parent
ROMAN = ["", "I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII"]


def _name(part: Part) -> str:
    return f"Part {ROMAN[part.number]}. {part.caption}" if part.number else part.caption


def _entry(target: str, heading: Tag, kind: str) -> str:
    """A line of the contents. Its page number is filled in once the document has been laid out."""
    words = parsed(heading.decode_contents())
    for tag in words.select("[id], a"):
        tag.unwrap()
    return f'<a class="entry {kind}" href="#{target}"><span>{words}</span></a>'


def _entries(part: Part) -> Iterator[str]:
    for chapter in part.chapters:
        yield _entry(chapter["id"], chapter.h1, "chapter")
        for heading in chapter.select("section[id] > h2"):
            if heading.text not in ("References", "Sources"):
                yield _entry(heading.parent["id"], heading, "section")


def _running_heads(parts: list[Part]) -> Iterator[str]:
    """Chromium cannot copy a heading into the margin, so each chapter gets a page style of its own."""
    chapters = [(part, chapter) for part in parts for chapter in part.chapters]
    for number, (part, chapter) in enumerate(chapters):
        chapter["style"] = f"page: chapter{number}"
        left, right = (json.dumps(text, ensure_ascii=False) for text in (_name(part) or TITLE, chapter.h1.text))
        yield f"@page chapter{number} {{ @top-left {{ content: {left} }} @top-right {{ content: {right} }} }}"


def _add_page_references(parts: list[Part], handbook_pages: Mapping[str, int]) -> None:
    """A link gets room for its page number, or the handbook's number if this edition lacks what it points to.

    A citation needs none, and nor does an equation of the same chapter, or a term within the glossary.
    """
    chapters = [chapter for part in parts for chapter in part.chapters]
    homes = {tag["id"]: chapter for chapter in chapters for tag in [chapter, *chapter.select("[id]")]}
    for chapter in chapters:
        for link in chapter.select("a[href^='#']:not(.entry)"):
            target = link["href"][1:]
            in_order = "--equation-" in target or "--term-" in target
            plain = "bibliography--id" in target or (in_order and homes.get(target) is chapter)
            if target in homes:
                link.append("" if plain else parsed('<span class="page"></span>'))
                continue
            if not plain and target in handbook_pages:  # the build of the site reports a link to nowhere
                link.append(parsed(f'<span class="elsewhere"> (handbook p.\u00a0{handbook_pages[target]})</span>'))
            link.unwrap()


def document(parts: list[Part], edition: str, about: str, handbook_pages: Mapping[str, int]) -> str:
    """The HTML to print. ``about`` goes on the cover."""
    contents = [list(_entries(part)) for part in parts]
    heads = "\n".join(_running_heads(parts))
    _add_page_references(parts, handbook_pages)
    template = Environment(loader=FileSystemLoader(HERE), autoescape=True).get_template("document.html")
    return template.render(
        title=TITLE,
        edition=edition,
        about=about,
        version=parsed(site_page(pages()[0])).select_one("p.version").text,
        static=(SITE / "_static").as_uri(),
        style=(HERE / "paper.css").read_text(encoding="utf-8") + heads,
        parts=[(part, _name(part), "".join(entries)) for part, entries in zip(parts, contents, strict=True)],
    )
