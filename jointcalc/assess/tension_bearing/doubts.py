"""Reasons why a fitting whose margins are all positive may still not pass."""

from collections.abc import Iterator, Mapping

import numpy as np
import shapely
from numpy.typing import ArrayLike

from jointcalc.assess.outcome import Outcome
from jointcalc.assess.tension_bearing import in_plane
from jointcalc.assess.tension_bearing.allowables import FittingAllowables
from jointcalc.assess.tension_bearing.margins import AT_FASTENERS, AT_WEB
from jointcalc.grid import ROUNDING, number
from jointcalc.notices import Notice
from jointcalc.tension_bearing import Joint
from jointcalc.tension_bearing.flexible import limits
from jointcalc.tension_bearing.flexible.response import Response
from jointcalc.units import unit

# The share by which each mode's demand may be low: the worst against 3-D finite elements, rounded up
_OF_TENSION = ("fastener tension", "shear with tension", "pull-through")
RIGID_ERRORS = dict.fromkeys(_OF_TENSION, 0.1)
FLEXIBLE_ERRORS = dict.fromkeys(_OF_TENSION, 0.05) | {AT_WEB: 0.1, AT_FASTENERS: 0.25}
# These two have no such comparison, so theirs is assumed: about the most that they move from one mesh to the next
FLEXIBLE_ERRORS |= {"separation": 0.1, "bearing pressure": 0.4}


def allowing_for(error: ArrayLike, margin: ArrayLike) -> np.ndarray:
    """What is left of a margin if the demand was low by the share ``error``."""
    return (1 - np.asarray(error)) * (np.asarray(margin) + 1) - 1


def within_error(outcome: Outcome, errors: Mapping[str, float]) -> Iterator[Notice]:
    """Modes that pass, but would fail if the model were as low as it is known to be at worst.

    The demand at the factored load is compared, and not the load at failure, so this holds with preload too.
    """
    for mode in (mode for mode in outcome.modes if mode.name in errors):
        error = errors[mode.name]
        with np.errstate(divide="ignore", over="ignore"):
            left = allowing_for(error, mode.allowable / mode.applied - 1)
        passing = np.isfinite(mode.margin) & (mode.margin >= -ROUNDING)
        if (close := np.flatnonzero(passing & (left < 0))).size:
            yield Notice(
                f"the margin in {mode.title} is within the model's error, for which {error:.0%} is allowed",
                code="within_model_error",
                unsafe=True,
                advice=f"Keep the applied value below {1 - error:.0%} of the allowable, or confirm it by other means.",
            ).in_cases(close, len(left))


def load_beside_webs(joint: Joint) -> Iterator[Notice]:
    """The default point of load suits a tee. On an angle or a channel it can shorten the lever, and halve a load."""
    if joint.load.at is not None or joint.fitting.web_tops == "held":
        return
    at = in_plane.load_point(joint)
    webs = shapely.union_all([web.footprint for web in joint.fitting.webs])
    centre = complex(*webs.centroid.coords[0])
    if abs(at - centre) > min(web.thickness for web in joint.fitting.webs) / 2:
        yield Notice(
            f"load.at is not given, so the load acts at the flange's centroid ({number(at.real)}, {number(at.imag)}), "
            f"away from that of the webs ({number(centre.real)}, {number(centre.imag)}); there it can pry much more",
            code="load_beside_webs",
            unsafe=True,
            advice="Give load.at: it is usually at the centroid of the webs.",
        )


def shear_without_height(joint: Joint) -> Iterator[Notice]:
    """A shear that comes in by the webs tips the fitting, but by default it acts at the base and does not."""
    if "height" not in joint.load.model_fields_set and joint.fitting.web_tops == "free":
        top = joint.fitting.thickness + max(web.height for web in joint.fitting.webs)
        yield Notice(
            "load.height is not given, so the shear acts at the base and puts no tension in the fasteners",
            code="shear_without_height",
            unsafe=True,
            advice=f"Give load.height: {number(top)} for the tops of the webs, or 0 if the moments include it.",
        )


def web_stresses(response: Response, factor: float) -> tuple[float, float]:
    """The direct stress and the largest bending stress at the foot of the webs, taken together as one beam.

    The webs carry the resultant of the contacts' forces. The stress is linear over their footprint, and has that
    force and those moments. A wall's own bending, which the other walls of a channel balance, is left out.
    """
    model = response.model
    pulls = np.where(model.owners < 0, -1, 1) * response.at(factor).forces
    area, stresses = model.web_section
    direct = pulls.sum() / area
    bending = stresses @ (pulls.sum(), *(pulls @ model.places)) - direct
    return float(abs(direct)), float(np.abs(bending).max())


def weak_webs(joint: Joint, given: FittingAllowables, stresses: np.ndarray) -> Iterator[Notice]:
    """Cases whose `web_stresses`, one a row, are too much for the flange's material, or for any metal."""
    direct, bending = stresses.T
    if given.flange_strength is None:
        used = (direct + bending) / (limits.YIELD_STRAIN * joint.fitting.modulus)
    else:
        used = (direct + bending / given.plastic_bending_factor) / given.flange_strength
    if (overloaded := np.flatnonzero(used > 1)).size:
        worst, stress = used.argmax(), unit("stress", joint.units)
        yield Notice(
            f"the webs have no margin, and may fail at their foot: at the factored load the direct stress reaches "
            f"{number(direct[worst], 3)} {stress}, with {number(bending[worst], 3)} {stress} of bending",
            code="web_overloaded",
            unsafe=True,
            advice="Thicken the webs, or bring the load nearer to their centre line.",
        ).in_cases(overloaded, len(used))
