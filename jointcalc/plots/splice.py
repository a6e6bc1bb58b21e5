"""Figures of a metal splice."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Polygon, Rectangle
from matplotlib.ticker import MaxNLocator

from jointcalc.plots.style import (
    BLUE,
    INK,
    ORANGE,
    PALE,
    RED,
    SKY,
    dimension_line,
    force_arrow,
    new_figure,
    sketch_axes,
)
from jointcalc.splice import Joint, SpliceResult, sweep
from jointcalc.splice.stack import Stack, stack_of
from jointcalc.units import unit

__all__ = ["draw", "plot"]

_KINDS = {"lap": "Lap", "butt": "Half of a butt", "double_strap": "Double strap", "doubler": "Half of a doubler"}
_LABELLED_ROWS = 12
_LINE_OF_TEXT = 0.35  # inches
_SOME_STRAIN = 1e-3  # for the curve of a joint that has no load
_COLOURS = (PALE, SKY, ORANGE, "#9FD8C4", "#E3B9D1", "#F5EE9E")


def draw(joint: Joint) -> Figure:
    """A section along the load, without kinks. Long sheets are cut short, and thin ones are drawn thicker."""
    stack, rows = stack_of(joint), np.cumsum([0, *joint.pitches])
    D = stack.diameter.max()
    shown = max(6 * D, 0.3 * rows[-1])
    start, end = -min(joint.skin.length, shown), rows[-1] + min(joint.strap.length, shown)
    gap = 0.045 * (end - start)
    enlarged = int(np.clip(0.8 * gap / joint.skin.thickness, 1, 10))
    tops, bottoms = enlarged * _faces(stack)

    figure, ax = new_figure(size=(7.0, 2.7))
    sketch_axes(ax)
    room = np.minimum(2 * D, 0.8 * np.diff([start, *rows, end]))  # for an overhang, which is schematic
    one_sheet_each_end = all(np.count_nonzero(stack.section[stack.order, at]) == 1 for at in (0, -1))
    for level, i in enumerate(stack.order):
        sheet, span = joint.sheets[i], list(joint.span(joint.sheets[i]))
        left = start if stack.section[i, 0] else rows[span[0]] - room[span[0]]
        right = end if stack.section[i, -1] else rows[span[-1]] + room[span[-1] + 1]
        edges, steps = [left, *rows[span[1:]], right], [*span, span[-1]]
        top, bottom = tops[level, steps], bottoms[level, steps]
        ax.fill_between(edges, top, bottom, step="post", facecolor=_COLOURS[i], edgecolor=INK, label=_text(sheet.name))
        for x, way, at in (start, -1, 0), (end, 1, -1):
            if stack.section[i, at]:
                middle = (top[at] + bottom[at]) / 2
                has_skins_load = one_sheet_each_end or (i, at) == (0, 0)
                force_arrow(ax, (x, middle), (x + 2 * way * gap, middle), "$P$" if has_skins_load else "")
    for row, x in enumerate(rows):
        _draw_fastener(ax, stack, row, x, (tops[0, row], bottoms[-1, row]), enlarged)
        if joint.rows <= _LABELLED_ROWS or row in (0, joint.rows - 1):
            ax.text(x, tops.max() + 0.3 * gap, str(row + 1) if row else "row 1", ha="center", va="bottom")
    low, high = bottoms.min() - 0.7 * gap, tops.max() + gap
    if joint.rows > 1 and joint.pitches[0] > 2 * gap:
        dimension_line(ax, (0, low), (rows[1], low), "$p$")
    if joint.kind in ("butt", "doubler") and joint.strap.length <= shown:
        ax.plot([end, end], [low, high], color=INK, linestyle="-.", lw=0.8)
        ax.text(end, high, "centre", ha="center", va="bottom")
    ax.update_datalim([(start, low - 0.5 * gap), (end, high + 0.8 * gap)])
    ax.autoscale_view()

    handles, names = ax.get_legend_handles_labels()
    once = dict(zip(names, handles, strict=True))
    figure.legend(once.values(), once, loc="outside lower center", ncols=min(len(once), 4), frameon=False)
    drawing = figure.get_figwidth() * ax.get_data_ratio()
    lines_of_text = 1 + math.ceil(len(once) / 4)  # the title and the legend
    figure.set_figheight(min(drawing + _LINE_OF_TEXT * lines_of_text, figure.get_figheight()))
    length, steps = unit("length", joint.units), stack.thickness[1, stack.thickness[1] > 0]
    straps = " to ".join(f"{s:g}" for s in sorted({steps.min(), steps.max()}))
    scale = f"; thickness drawn × {enlarged}" if enlarged > 1 else ""
    ax.set_title(f"{_KINDS[joint.kind]}: skin {joint.skin.thickness:g} {length}, strap {straps} {length}{scale}")
    return figure


def _text(name: str) -> str:
    """A user's name for a sheet, kept from being read as mathematics or hidden from the legend."""
    return " " + name.replace("$", r"\$")


def _faces(stack: Stack) -> np.ndarray:
    """The height of the top and bottom of each sheet, from the top of the stack down, at each row."""
    t, skin = stack.thickness[stack.order], stack.order.index(0)
    t[skin] = t[skin].max()
    tops = t[: skin + 1].sum(axis=0) - np.cumsum(t, axis=0) + t
    return np.array([tops, tops - t])


def _draw_fastener(ax: Axes, stack: Stack, row: int, x: float, faces: tuple[float, float], enlarged: int) -> None:
    D, (top, bottom) = stack.diameter[row], faces
    present = [i for i in stack.order if stack.thickness[i, row]]
    for i, face, inwards in {present[-1]: (present[-1], bottom, 1), present[0]: (present[0], top, -1)}.values():
        if depth := inwards * enlarged * stack.countersink[i, row]:
            mouth = stack.mouth[i, row] / 2
            cone = [(x - mouth, face), (x + mouth, face), (x + D / 2, face + depth), (x - D / 2, face + depth)]
            ax.add_patch(Polygon(cone, facecolor="white", edgecolor=INK, zorder=3))
    ax.add_patch(Rectangle((x - D / 2, bottom), D, top - bottom, facecolor="white", edgecolor=INK, zorder=2))


def plot(joint: Joint, result: SpliceResult) -> Figure:
    """The parts of the severity factor at each hole, and how the largest factor changes with the stress."""
    count = len(joint.sheets)
    figure, (*bars, curve) = new_figure(1, count + 1, size=(8.0, 3.4), sharey=True, width_ratios=[1] * count + [1.5])
    severity_bars(bars, result)
    stress = (joint.gross_stress or _SOME_STRAIN * joint.skin.modulus) * np.linspace(0.25, 1.5, 51)
    curve.plot(stress, sweep(joint, stress).severity_factor, label="with bending")
    curve.plot(stress[[0, -1]], [result.linear_severity_factor] * 2, label="without")
    curve.plot(joint.gross_stress, result.severity_factor, "o", color=INK)
    curve.set(xlabel=f"Gross stress, {unit('stress', joint.units)}", title="The worst hole")
    curve.set_ylim(0, 1.12 * curve.get_ylim()[1])
    figure.legend(loc="outside lower center", ncols=5, frameon=False)
    return figure


def severity_bars(axes: list[Axes], result: SpliceResult) -> None:
    """On one axes a sheet, stack the parts of each hole's factor, times alpha beta, and mark the critical hole."""
    rows, scale = np.arange(1, result.row_shares.size + 1), result.hole_factors * result.filling_factors
    looks = {"bearing": (BLUE, ""), "bypass": (PALE, "////"), "bending": (RED, "...")}
    sheets = {"skin": result.severity.skin, "strap": result.severity.strap, **result.severity.layers}
    for (name, sheet), ax in zip(sheets.items(), axes, strict=True):
        base = np.zeros(rows.size)
        for part, (colour, hatch) in looks.items():
            height, label = scale * getattr(sheet, part), part if ax is axes[0] else None
            ax.bar(rows, height, bottom=base, color=colour, hatch=hatch, edgecolor=INK, lw=0.5, label=label)
            base = base + height
        if result.critical.sheet == name:
            peak = result.critical.row, result.severity_factor
            ax.annotate("critical", peak, (0, 3), textcoords="offset points", ha="center", fontweight="bold")
        ax.set(xlabel="Row", title=_text(name.capitalize()))
        ax.xaxis.set_major_locator(MaxNLocator(5, integer=True, min_n_ticks=1))
        ax.xaxis.grid(False)
    axes[0].set_ylabel("Severity factor")
