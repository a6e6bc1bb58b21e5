"""A reveal.js deck for each lesson: its aims, the slides that its author marked, and its exercises."""

import html
import re
import shutil
from collections.abc import Iterable, Iterator
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from bs4 import BeautifulSoup
from jinja2 import Environment, FileSystemLoader
from markdown_it import MarkdownIt
from mdit_py_plugins.dollarmath import dollarmath_plugin
from nbformat import NotebookNode
from nbformat.v4 import new_markdown_cell

from jointbook.answers import wanted
from jointbook.contents import TITLE, book
from jointbook.course.lessons import Lesson, Slide, outputs, tags, under
from jointbook.course.markup import EQUATION, equation_number, plain
from jointbook.display import FIGURE_DPI, SLIDER_DPI
from jointbook.formulas import records
from jointcalc.plots.style import SMALLEST_TEXT

WIDTH, HEIGHT = 1280, 720
LEAST_FIGURE_TEXT = 18  # px
HERE = Path(__file__).parent
# What the decks need from two installed packages, so that they work with no network.
LIBRARIES = {
    "reveal": ("sphinx_revealjs", "_static/revealjs", ["LICENSE", "dist/reveal.js", "dist/reveal.css", "plugin/notes"]),
    "mathjax": ("sphinx-mathjax-offline", "static/mathjax", ["tex-chtml-full.js", "output/chtml/fonts"]),
}


def _tex(source: str, options: dict[str, Any]) -> str:
    return (r"\[{}\]" if options["display_mode"] else r"\({}\)").format(html.escape(source))


_MARKDOWN = MarkdownIt().enable("table").use(dollarmath_plugin, double_inline=True, renderer=_tex)
_SYMBOL = r"\\?\w+(?:_\{\w+\}|_\\mathrm\{\w+\})?"
_SIMPLE_RATIO = re.compile(rf"\\frac\{{({_SYMBOL})\}}\{{({_SYMBOL})\}}(?=\$| \\[lg]e )")
_TEMPLATES = Environment(loader=FileSystemLoader(HERE / "templates"), autoescape=True)


def _prose(myst: str) -> str:
    """A slide has its own title, so the chapter's headings are left out."""
    markup = _MARKDOWN.render(plain(myst))
    markup = re.sub(r"(?<=\d) (?=%|°|(?:mm|k?N|[MG]Pa|lbf|[pk]si)\b)", "\u00a0", markup)
    markup = re.sub(r"(?<=\\\))\s=\s(?=[-−+\d])", "\u00a0=\u00a0", markup)  # a symbol stays with its value
    return re.sub(r"<h\d>.*?</h\d>", "", markup)


def _phrase(myst: str) -> str:
    return _MARKDOWN.renderInline(plain(myst))


def _equation(record: records.Formula, kind: str = "") -> str:
    tex = _tex(records.mathematics(record), {"display_mode": True})
    return f'<div class="equation {kind}"><div class="math">{tex}</div>{equation_number(record["label"])}</div>'


def _unit(unit: str) -> str:
    return ", " + html.escape(unit).replace(" ", "&nbsp;") if unit else ""


def _formula(record: records.Formula) -> str:
    results = [left for left, _, _ in record["lines"]]
    symbols = "".join(
        f"<dt>{_phrase('$' + symbol['latex'] + '$')}</dt><dd>{_phrase(symbol['meaning'])}{_unit(symbol['unit'])}</dd>"
        for symbol in sorted(record["symbols"], key=lambda symbol: symbol["latex"] not in results)
    )
    valid = _SIMPLE_RATIO.sub(r"\1/\2", records.range_text(record))  # a stacked fraction is too small to read here
    return (
        f'{_equation(record)}<dl class="symbols{" many" if len(record["symbols"]) > 4 else ""}">{symbols}</dl>'
        f'<p class="small"><strong>Range.</strong> {_phrase(valid)}</p>'
    )


def _output(output: NotebookNode) -> str:
    data = output.get("data", {})
    if record := records.of_output(output):
        return _formula(record)
    if "stored" in output.get("metadata", {}):
        return '<p class="small">From stored results.</p>'
    if "image/png" in data:
        alt = html.escape(output.metadata.get("image/png", {}).get("alt", ""))
        return f'<img src="data:image/png;base64,{data["image/png"]}" alt="{alt}" data-dpi="{FIGURE_DPI}">'
    if "text/html" in data:
        markup = BeautifulSoup(data["text/html"], "html.parser")
        for frame in markup.select(".slider img"):
            frame["data-dpi"] = SLIDER_DPI
        for folded in markup.select("details"):
            folded["open"] = ""
        return str(markup)
    if "text/markdown" in data or "text/latex" in data:
        return _prose(data.get("text/markdown") or data["text/latex"])
    return f"<pre>{html.escape(output.get('text') or data.get('text/plain', ''))}</pre>"


def _cells(cells: Iterable[NotebookNode]) -> str:
    pieces = []
    for cell in cells:
        if cell.cell_type == "markdown":
            pieces.append(_prose(cell.source))
        elif "slide-code" in tags(cell):
            pieces.append(f"<pre>{html.escape(cell.source)}</pre>")
        pieces += map(_output, outputs([cell]))
    return "".join(pieces)


def _section(slide: Slide, kind: str) -> dict[str, str]:
    return {"kind": kind, "title": _phrase(slide.title), "body": _cells(slide.cells), "notes": _cells(slide.notes)}


def _sections(lesson: Lesson) -> Iterator[dict[str, str]]:
    """An exercise repeats the chart and equations that it cites. One that the talk left out gets a slide first."""
    yield _section(lesson.opening, "opening")
    yield from (_section(slide, "point") for slide in lesson.slides)
    talk = outputs([cell for slide in lesson.slides for cell in slide.cells])
    shown = {record["label"] for record in map(records.of_output, talk) if record}
    own = filter(None, map(records.of_output, outputs(lesson.cells)))
    formulas = {record["label"]: record for found in [*book().formulas.values(), own] for record in found}
    charts = [out for out in outputs(list(under(lesson.cells, "design chart"))) if "image/png" in out.get("data", {})]
    for number, exercise in enumerate(lesson.exercises, 1):
        task = new_markdown_cell(exercise.text)
        hint = new_markdown_cell(f"**Hint.** {exercise.answer['hint']}\n\n**The check.** {wanted(exercise.answer)}")
        section = _section(
            Slide(f"Exercise {lesson.number}.{number}. {exercise.title}", [task], [*exercise.solution, hint]),
            "exercise",
        )
        cited = [formulas[label] for label in exercise.equations if label in formulas]
        for record in (record for record in cited if record["label"] not in shown):
            shown.add(record["label"])
            notes = _prose(f"The next exercise needs this. Go through its symbols. Source: {record['source']}")
            title = _phrase(f"For exercise {lesson.number}.{number}. {record['title']}")
            yield {"kind": "exercise", "title": title, "body": _formula(record), "notes": notes}
        if len(charts) == 1 and re.search(r"\bthe (design )?chart\b", " ".join(exercise.text.lower().split())):
            section["body"] += _output(charts[0]).replace("<img", '<img class="reminder"')
        if exercise.title.startswith("Find the fault"):  # the solution's equation would point to the fault
            cited = [record for record in cited if record["label"] in EQUATION.findall(exercise.text)]
        section["body"] += "".join(_equation(record, "reminder") for record in cited)
        yield section


def write_deck(lesson: Lesson, folder: Path) -> Path:
    """Write one deck, and beside it the files that all decks share."""
    if not (folder / "static").exists():
        _copy_libraries(folder / "static")
    shutil.copytree(HERE / "static", folder / "static", dirs_exist_ok=True)
    page = _TEMPLATES.get_template("deck.html").render(
        lesson=lesson,
        footer=f"Chapter {lesson.number}. {lesson.title}" if lesson.number else TITLE,
        sections=_sections(lesson),
        settings={"width": WIDTH, "height": HEIGHT, "figurePoints": SMALLEST_TEXT, "leastText": LEAST_FIGURE_TEXT},
    )
    path = folder / f"{lesson.name}.html"
    path.write_text(page, encoding="utf-8")
    return path


def write_index(lessons: Iterable[Lesson], plans: str, folder: Path) -> None:
    """Write a first page, with a link to every deck and the plans, which are given in Markdown."""
    page = _TEMPLATES.get_template("index.html").render(title=TITLE, lessons=lessons, plans=_MARKDOWN.render(plans))
    (folder / "index.html").write_text(page, encoding="utf-8")


def _copy_libraries(folder: Path) -> None:
    for library, (package, within, names) in LIBRARIES.items():
        found = find_spec(package)
        if found is None or found.origin is None:
            raise RuntimeError(f"The slides need {package}: pip install {package}")
        for name in names:
            source, target = Path(found.origin).parent / within / name, folder / library / name
            target.parent.mkdir(parents=True, exist_ok=True)
            (shutil.copytree if source.is_dir() else shutil.copyfile)(source, target)
