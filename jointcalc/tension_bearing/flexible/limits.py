"""Where the model `flexible` has been compared with 3-D finite elements, and the notices for a joint outside that."""

from collections.abc import Iterator

import numpy as np
import shapely
from numpy.typing import ArrayLike

from jointcalc.grid import number
from jointcalc.notices import Notice
from jointcalc.tension_bearing.inputs import Joint

RANGES = {  # over the diameter of the fastener's shank
    "the flange's thickness": (0.3, 8.0),
    "the head's diameter": (1.4, 2.5),
    "the grip": (0.3, 12.0),
    "the distance to the nearest web": (0.0, 8.0),
}
YIELD_STRAIN = 0.008  # few structural metals are still elastic beyond this
LARGE_SLOPE = 0.05  # radians: beyond this, the flange's change of shape changes the levers
_ROUNDING = 1.005

NOT_CONVERGED = Notice(
    "the fastener loads or the flange's moment were still changing on the finest mesh that could be used",
    code="mesh_not_converged",
    unsafe=True,
    advice="Allow for the change that `convergence` reports, or check the fitting with 3-D finite elements.",
)
YIELDS = Notice(
    f"the flange's bending strain is above {YIELD_STRAIN:.1%}, where a metal yields and these results fail",
    code="flange_yields",
    unsafe=True,
    advice="Thicken the flange, or move the fasteners closer to the webs.",
)
TURNS_FAR = Notice(
    f"the fitting turns by more than {LARGE_SLOPE:g} radians, which is too far for a theory of small deflections",
    code="large_deflection",
    unsafe=True,
    advice="Stiffen the fitting, or check it with finite elements that follow large deflections.",
)


def outside_range(joint: Joint) -> Iterator[Notice]:
    """One notice for each proportion that is outside its range at any fastener."""
    shanks = np.array([f.diameter for f in joint.fasteners])
    walls = shapely.union_all([web.footprint for web in joint.fitting.webs])
    to_webs = shapely.distance(walls, shapely.points([(f.x, f.y) for f in joint.fasteners]))
    lengths: tuple[ArrayLike, ...] = (
        joint.fitting.thickness,
        [f.bearing_diameter for f in joint.fasteners],
        [f.grip for f in joint.fasteners],
        to_webs,
    )
    for (name, (low, high)), length in zip(RANGES.items(), lengths, strict=True):
        ratios = np.divide(length, shanks)
        outside = (ratios * _ROUNDING < low) | (ratios > high * _ROUNDING)
        if outside.any():
            first = int(outside.argmax())
            yield Notice(
                f"at {joint.label(first)}, {name} is {number(float(ratios[first]), 3)} diameters; the model has been "
                f"checked from {low:g} to {high:g}",
                code="outside_tested_range",
                unsafe=True,
                advice="Bring it into that range, or check the fitting with 3-D finite elements or a test.",
            )


def low_webs(joint: Joint) -> Iterator[Notice]:
    """The top of every web is held rigid, so a rib or a lip that is entered as a web clamps the flange."""
    tallest = max(web.height for web in joint.fitting.webs)
    for i, web in enumerate(joint.fitting.webs, start=1):
        if web.height * _ROUNDING < max(tallest, web.thickness):
            yield Notice(
                f"web {i} is lower than {'the tallest' if web.height < tallest else 'it is thick'}, and its top "
                "is taken as rigid and loaded; if it is a rib, a lip or a tapered wall, the loads can be much too low",
                code="low_web",
                unsafe=True,
                advice="Leave out any wall that brings no load, and carry the others up to one height.",
            )
            return
