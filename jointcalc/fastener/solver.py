"""The stiffnesses of one fastener, plane by plane."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from jointcalc.fastener.inputs import Joint, Sheet
from jointcalc.flexibility import outside_swifts_range, plane_flexibility
from jointcalc.notices import Notice
from jointcalc.results import Result, output
from jointcalc.units import is_likely_modulus, unit

LONGEST_GRIP = 5  # diameters: beyond it the shank bends more than a test of shear strength lets it


@dataclass(frozen=True, kw_only=True, eq=False)
class FastenerResult(Result):
    """The springs of one fastener. Each list has one entry a shear plane, which is one element of the model."""

    planes: tuple[str, ...] = output("none", "The two sheets that each shear plane lies between.")
    shear_stiffness: np.ndarray = output(
        "stiffness", "The shear on each plane over its slip. In double shear it is half of the whole fastener's."
    )
    axial_stiffness: float = output("stiffness", "That of the whole fastener: EA over the grip.")
    plane_axial_stiffness: np.ndarray = output(
        "stiffness", "That of each plane's element. In series they give the whole fastener's."
    )
    bending_stiffness: np.ndarray = output(
        "moment", "Moment per radian between each plane's sheets: the shank's EI over the distance between mid-planes."
    )
    torsional_stiffness: float = output(
        "moment", "Moment per radian about the fastener's axis. It is zero, because a fastener can turn in its hole."
    )


def solve(joint: Joint) -> FastenerResult:
    """The stiffnesses to put into the spring elements of one fastener.

    >>> sheets = [{"name": name, "thickness": t, "modulus": 72e3} for name, t in [("a", 2), ("skin", 4), ("b", 2)]]
    >>> solve(Joint(diameter=5, modulus=110e3, flexibility="huth_bolted_metal", sheets=sheets)).shear_stiffness.round()
    array([50837., 50837.])
    """
    EA = joint.modulus * np.pi * joint.diameter**2 / 4
    EI = joint.modulus * np.pi * joint.diameter**4 / 64
    t = np.array([sheet.thickness for sheet in joint.sheets])
    between_mid_planes = (t[:-1] + t[1:]) / 2
    # The shank stretches from head to nut, so the first and last elements take the outer halves of their sheets too.
    stretched = between_mid_planes.copy()
    stretched[0] += t[0] / 2
    stretched[-1] += t[-1] / 2
    return FastenerResult(
        planes=tuple(f"{first.name} to {second.name}" for first, second in pairwise(joint.sheets)),
        shear_stiffness=np.array(_shear_stiffnesses(joint)),
        axial_stiffness=EA / joint.grip,
        plane_axial_stiffness=EA / stretched,
        bending_stiffness=EI / between_mid_planes,
        torsional_stiffness=0.0,
        warnings=tuple(_warnings(joint)),
    )


def _shear_stiffnesses(joint: Joint) -> list[float]:
    if joint.in_double_shear:
        upper, middle, lower = joint.sheets
        pairs = [(middle, upper), (middle, lower)]
    else:
        pairs = list(pairwise(joint.sheets))
    return [1 / _flexibility(joint, inner, outer) for inner, outer in pairs]


def _flexibility(joint: Joint, inner: Sheet, outer: Sheet) -> float:
    return plane_flexibility(
        joint.flexibility,
        inner=(inner.thickness, inner.modulus),
        outer=(outer.thickness, outer.modulus),
        diameter=joint.diameter,
        fastener_modulus=joint.modulus,
        double_shear=joint.in_double_shear,
    )


def _warnings(joint: Joint) -> Iterator[Notice]:
    sheets = [sheet.modulus for sheet in joint.sheets]
    if not all(is_likely_modulus(modulus, joint.units) for modulus in (*sheets, joint.modulus)):
        advice = f"Check that every modulus is in {unit('stress', joint.units)}."
        yield Notice(
            "a modulus is unlike any structural material's", code="unlikely_modulus", unsafe=True, advice=advice
        )
    if joint.grip > LONGEST_GRIP * joint.diameter:
        yield Notice(
            f"the grip is {joint.grip / joint.diameter:.3g} diameters. Beyond {LONGEST_GRIP} the shank bends so much "
            "that neither the formula nor a shear allowable from a short grip can be relied on",
            code="long_grip",
            unsafe=True,
            advice="Use a larger fastener, or check it in bending as a pin.",
        )
    if joint.flexibility == "swift":
        yield from outside_swifts_range(joint.modulus, sheets)
    if joint.in_double_shear:
        upper, _, lower = joint.sheets
        if not np.isclose(upper.thickness * upper.modulus, lower.thickness * lower.modulus, rtol=0.1):
            yield Notice(
                "the outer sheets differ, but the formulas for double shear are for like straps: each plane is taken "
                "as half of a symmetric joint with its own strap",
                code="unequal_straps",
                unsafe=False,
                advice="If the middle sheet does not pull against both of the others, set double_shear = false.",
            )
