"""The warnings about units, edges, a push, and the paper's models. Arrays hold one load case a column."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

import numpy as np

from jointcalc.geometry import edge_distances
from jointcalc.grid import number
from jointcalc.inputs import field_path
from jointcalc.notices import Notice
from jointcalc.tension_bearing.inputs import Joint
from jointcalc.units import is_likely_modulus, unit

LEAST_EDGE = 1.5  # diameters from a fastener's centre to the outline
MODEL_GAP = 0.1  # a paper's model warns when it is this far from equilibrium
RELIEF = 0.25  # a push warns when it takes away more than this share of the largest load
ALLOWANCE = 0.2  # the share of the load without the push that the plate's bending can then add

Finding = tuple[np.ndarray, Notice]
"""Which of some load cases are at fault, and the warning for the first that is."""


class Reactions(NamedTuple):
    """What a rigid fitting's springs carry."""

    tensions: np.ndarray
    total: np.ndarray
    largest: np.ndarray
    pressure: np.ndarray


def unlikely_moduli(joint: Joint) -> list[Notice]:
    """A modulus in the wrong unit changes the loads, and can silence the warning of prying."""
    moduli = {"fitting.modulus": joint.fitting.modulus}
    if joint.base is not None:
        moduli["base.modulus"] = joint.base.modulus
    moduli |= {field_path("fasteners", i, "modulus"): f.modulus for i, f in enumerate(joint.fasteners)}
    stress = unit("stress", joint.units)
    odd = [f"{name} is {E:g} {stress}" for name, E in moduli.items() if not is_likely_modulus(E, joint.units)]
    if not odd:
        return []
    more = f" (and {len(odd) - 3} more)" if len(odd) > 3 else ""
    text = f"{', '.join(odd[:3])}{more}, which is unlike any structural material's. Is every modulus in {stress}?"
    return [Notice(text, code="unlikely_modulus", unsafe=True, advice=f"Give every modulus in {stress}.")]


def short_edges(joint: Joint) -> list[Notice]:
    """A fastener so near the outline that it may tear out, or that its head is poorly supported."""
    room = edge_distances(joint.fitting.outline, [(f.x, f.y) for f in joint.fasteners])
    ratios = room / [f.diameter for f in joint.fasteners]
    count = int((ratios.round(2) < LEAST_EDGE).sum())
    if not count:
        return []
    worst = int(ratios.argmin())
    others = f" ({count} fasteners are under it)" if count > 1 else ""
    text = (
        f"{joint.label(worst)} has an edge distance of {number(float(ratios[worst]), 3)} diameters, less than the "
        f"usual least of {LEAST_EDGE:g}{others}: the flange may tear out there, which is not checked"
    )
    advice = f"Keep every fastener {LEAST_EDGE:g} diameters from the outline, or show by test that the edge holds."
    return [Notice(text, code="short_edge_distance", unsafe=True, advice=advice)]


def left_out(joint: Joint) -> Iterator[Notice]:
    """Input that a rigid model cannot count."""
    advice = 'Set model = "flexible".'
    if any(f.preload for f in joint.fasteners):
        text = f"the model {joint.model!r} leaves out the preload, so the fasteners' tension is higher than reported"
        yield Notice(text, code="preload_left_out", unsafe=True, advice=advice)
    if joint.fitting.web_tops == "held":
        text = f"the model {joint.model!r} lets the fitting turn freely, though its web_tops are 'held'"
        yield Notice(text, code="restraint_left_out", unsafe=True, advice=advice)


def relieved(joint: Joint, largest: np.ndarray, unpushed: np.ndarray, greatest: float) -> Finding:
    """Cases in which the largest load is the small difference of what the moment gives and what a push takes away.

    ``unpushed`` is the largest load under the moment alone. A case is let pass if even with the allowance it stays
    below ``greatest``, the largest load in its table.
    """
    allowed = largest + ALLOWANCE * unpushed
    faulty = (largest < (1 - RELIEF) * unpushed) & (allowed > greatest)
    i = faulty.argmax()
    force = unit("force", joint.units)
    text = (
        f"the push cuts the largest fastener load from {number(unpushed[i])} to {number(largest[i])} {force}, and the "
        f"slight bending of even a stiff fitting can undo some of that relief: allow for {number(allowed[i])} {force}"
    )
    advice = 'Check the fasteners for that load, take no credit for the push, or set model = "flexible".'
    return faulty, Notice(text, code="relieved_by_push", unsafe=True, advice=advice)


def off_balance(joint: Joint, ours: Reactions, true: Reactions, noise: np.ndarray) -> Finding:
    """Cases in which a paper's model is far from `equilibrium`. Gaps between forces are ignored below ``noise``."""
    furthest = np.abs(ours.tensions - true.tensions).argmax(axis=0)
    at_furthest = furthest, np.arange(len(furthest))
    force, stress = unit("force", joint.units), unit("stress", joint.units)
    load_gap = MODEL_GAP * true.largest + noise
    comparisons = [  # what is compared, our value, the true one, the gap that is allowed, and the unit
        ("largest fastener load", ours.largest, true.largest, load_gap, force),
        ("total load", ours.total, true.total, MODEL_GAP * true.total + noise, force),
        ("load in fastener {}", ours.tensions[at_furthest], true.tensions[at_furthest], load_gap, force),
        ("peak pressure", ours.pressure, true.pressure, MODEL_GAP * true.pressure, stress),
    ]
    far = np.array([np.abs(found - right) > gap for _, found, right, gap, _ in comparisons])
    faulty = far.max(axis=0)
    i = faulty.argmax()
    name, found, right, _, label = comparisons[far[:, i].argmax()]
    text = (
        f"the model {joint.model!r} leaves a moment unbalanced, and its {name.format(furthest[i] + 1)} is far from "
        f"that of 'equilibrium': {number(found[i])} against {number(right[i])} {label}"
    )
    return faulty, Notice(text, code="moment_unbalanced", unsafe=True, advice='Set model = "equilibrium".')


def summary(findings: Iterable[Finding]) -> list[Notice]:
    """One warning for all the batches of a table, if any case is at fault."""
    batches = list(findings)
    first = next((notice for faulty, notice in batches if faulty.any()), None)
    if first is None:
        return []
    faulty = np.concatenate([faulty for faulty, _ in batches])
    return [first.in_cases(np.flatnonzero(faulty), len(faulty))]
