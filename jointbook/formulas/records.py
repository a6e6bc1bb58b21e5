"""The record of a formula, as a notebook stores it, and the ways to read it back."""

import json
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, TypedDict


class Meaning(TypedDict):
    """What a symbol stands for. An empty unit is a pure number; ``code`` is its name in the package, if any."""

    name: str
    latex: str
    meaning: str
    unit: str
    code: str


class Limit(TypedDict):
    """The range of one quantity. ``expression`` is a sympy ``srepr``."""

    latex: str
    expression: str
    low: float | None
    high: float | None


class Calculator(TypedDict):
    """What a calculator is made from. Symbols go by name.

    ``steps`` are (symbol, ``srepr``) in the order of working, and the last is the answer.
    Each row of ``references`` is the inputs, in the order of ``example``, and then the package's answer.
    """

    example: list[tuple[str, float]]
    steps: list[tuple[str, str]]
    integers: list[str]
    references: list[list[float]]
    tolerance: float


class Formula(TypedDict):
    """A numbered equation. ``lines`` and ``steps`` hold LaTeX, as (left, relation, right)."""

    label: str
    title: str
    lines: list[tuple[str, str, str]]
    steps: list[tuple[str, str, str]]
    symbols: list[Meaning]
    valid: str
    limits: list[Limit]
    source: str
    package: str
    summary: bool
    calculator: Calculator | None


def of_output(output: Mapping[str, Any]) -> Formula | None:
    """The record in one output of a cell, if it has one."""
    return output.get("metadata", {}).get("formula")


def of_notebook(path: Path) -> Iterator[Formula]:
    """The records stored in a notebook, in its order."""
    for cell in json.loads(path.read_text(encoding="utf-8"))["cells"]:
        yield from filter(None, map(of_output, cell.get("outputs", [])))


def mathematics(record: Formula) -> str:
    """The equation as LaTeX, with the definitions that it uses beneath it."""
    rows = [*record["lines"], *record["steps"]]
    if len(rows) == 1:
        return " ".join(rows[0])
    aligned = [f"{left} &{relation} {right}" for left, relation, right in rows]
    if record["steps"]:
        first_step = len(record["lines"])
        aligned[first_step] = r"\text{with} \quad " + aligned[first_step]
    return r"\begin{aligned} " + r" \\[1ex] ".join(aligned) + r" \end{aligned}"


def limit_mathematics(limit: Limit) -> str:
    """A limit as an inequality in LaTeX."""
    low, high, quantity = limit["low"], limit["high"], limit["latex"]
    if high is None:
        return rf"{quantity} \ge {low:g}"
    if low is None:
        return rf"{quantity} \le {high:g}"
    return rf"{low:g} \le {quantity} \le {high:g}"


def range_text(record: Formula) -> str:
    """Where the formula holds, in Markdown: the words, then the limits."""
    limits = "; ".join(f"${limit_mathematics(limit)}$" for limit in record["limits"])
    return " ".join(f"{part.rstrip('.')}." for part in (record["valid"], limits) if part)


def in_table(markdown: str) -> str:
    """Markdown that is safe in a table's cell, where a bar would start the next."""
    markdown = re.sub(r"\$[^$]*\$", lambda math: math[0].replace(r"\|", r"\Vert{}").replace("|", r"\vert{}"), markdown)
    return markdown.replace("|", r"\|")


def symbol_table(record: Formula) -> str:
    """The symbols with their meanings and units, in Markdown."""
    rows = [(f"${symbol['latex']}$", symbol["meaning"], symbol["unit"] or "–") for symbol in record["symbols"]]
    lines = ("| " + " | ".join(map(in_table, row)) + " |" for row in rows)
    return "\n".join(["| Symbol | Meaning | Unit |", "|:--|:--|:--|", *lines])


def plain_markdown(record: Formula) -> str:
    """The record as a notebook shows it, with no number and no calculator."""
    unnumbered = rf"\begin{{equation*}} {mathematics(record)} \end{{equation*}}"  # or JupyterLab numbers each one (1)
    return (
        f"**{record['title']}** (`{record['label']}`)\n\n$$ {unnumbered} $$\n\n{symbol_table(record)}\n\n"
        f"*Range:* {range_text(record)} *Source:* {record['source'].rstrip('.')}."
    )
