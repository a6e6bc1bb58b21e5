"""Tested fittings as the solver's input: Fidalgo's preloaded flanges, and Girão Coelho's snug-tight tees.

Both are welded steel joints from civil engineering. What the sources do not give is assumed here, and was fixed before
the solver was run on them. No weld is modelled, and each bolt is a plain shank of its nominal diameter.
"""

from collections.abc import Callable
from functools import partial
from itertools import pairwise
from typing import Any

import numpy as np

from jointcalc.tension_bearing.inputs import Fastener, Fitting, Joint, Load, Web
from jointcalc.validation.datasets import dataset

WASHER = 3.8  # mm thick, under head and nut
WASHER_FACE = 34.6  # mm across
TUBE_SIDES = 24
WELD = 8  # mm, the leg of the fillet weld round the tube
STUMP = 3  # mm, the height of a tube that stands for a rigid one
FLANGE_ASSUMED = (
    f"bearing diameter {WASHER_FACE} mm; two washers of {WASHER} mm in the grip; the nominal preload; a plain shank; "
    f"the tube as {TUBE_SIDES} flat webs, one diameter high, of the plate's modulus; no weld and no friction"
)

TEE_WEB = 10  # mm thick
TEE_HEIGHT = 50  # mm; the web's own stretch is taken off again, for the tests measured the gap between the flanges
BOLT_MODULUS = 210_000  # MPa, where none is given
TEE_ASSUMED = (
    f"nominal thickness; webs of {TEE_WEB} mm, held square; heads 1.75 D; no washer, preload or friction; "
    f"a plain shank, of {BOLT_MODULUS:,} MPa where none is given; no weld"
)


def flange(name: str) -> Joint:
    """One of Fidalgo's specimens under 100 kN m, which lifts its +y side. The fasteners start with bolt 1."""
    row = dataset("fidalgo/specimens").set_index("specimen").loc[name]
    tube = row.tube_outside_diameter_mm / 2
    bolt_circle = tube + row.e1_tube_to_bolt_mm
    angles = np.radians(row.first_bolt_from_tension_fibre_deg + 360 / row.bolts * np.arange(row.bolts))
    fasteners = tuple(
        Fastener(
            x=bolt_circle * np.sin(angle),
            y=bolt_circle * np.cos(angle),
            diameter=row.bolt_diameter_mm,
            head_diameter=WASHER_FACE,
            modulus=row.bolt_E_MPa,
            grip=2 * (row.plate_thickness_mm + WASHER),
            preload=1000 * row.nominal_preload_kN,
        )
        for angle in angles
    )
    wall = _polygon(tube - row.tube_wall_mm / 2, TUBE_SIDES)
    webs = tuple(Web(between=side, thickness=row.tube_wall_mm, height=2 * tube) for side in pairwise([*wall, wall[0]]))
    outline = _polygon(bolt_circle + row.e2_bolt_to_edge_mm, 2 * TUBE_SIDES)
    return Joint(
        units="N-mm",
        model="flexible",
        back_to_back=True,
        fitting=Fitting(outline=outline, thickness=row.plate_thickness_mm, modulus=row.plate_E_MPa, webs=webs),
        fasteners=fasteners,
        load=Load(moment_x=1e8),
    )


def with_rigid_tube(joint: Joint, weld: float = 0.0) -> Joint:
    """A flange whose tube is cut off so short that it cannot bend, and is widened outwards by a weld's leg."""
    webs = []
    for web in joint.fitting.webs:
        growth = 1 + weld / 2 / np.linalg.norm(np.mean(web.between, axis=0))
        ends = (growth * np.array(web.between)).tolist()
        webs.append(web.replace(between=ends, thickness=web.thickness + weld, height=STUMP))
    return joint.replace(fitting=joint.fitting.replace(webs=webs))


# All but the first were tried after its result was known, to find why it is high. They are not evidence.
VARIANTS: dict[str, Callable[[Joint], Joint]] = {
    "as assumed": lambda joint: joint,
    "rigid tube": with_rigid_tube,
    "rigid tube and weld": partial(with_rigid_tube, weld=WELD),
}


def tee(row: Any) -> Joint:
    """A row of Girão Coelho's table, as one of a pair of tees under 10 kN."""
    width, length, t = row.gauge_w_mm + 2 * row.edge_n_mm, row.length_b_mm, row.nominal_plate_thickness_mm
    rows = [row.end_e_mm] if row.bolts == 2 else [row.end_e_mm, row.end_e_mm + row.pitch_p_mm]
    modulus = BOLT_MODULUS if np.isnan(row.bolt_E_MPa) else row.bolt_E_MPa
    fasteners = tuple(
        Fastener(x=x, y=y, diameter=row.bolt_diameter_mm, modulus=modulus, grip=2 * t)
        for y in rows
        for x in (row.edge_n_mm, width - row.edge_n_mm)
    )
    web = Web(between=((width / 2, 0), (width / 2, length)), thickness=TEE_WEB, height=TEE_HEIGHT)
    outline = ((0, 0), (width, 0), (width, length), (0, length))
    return Joint(
        units="N-mm",
        model="flexible",
        back_to_back=True,
        fitting=Fitting(outline=outline, thickness=t, modulus=row.flange_E_MPa, webs=(web,), web_tops="held"),
        fasteners=fasteners,
        load=Load(force=10_000),
    )


def tested_stiffness(joint: Joint, lift: float) -> float:
    """The force over the gap between a pair of tees, in kN/mm, from the lift of the top of one web."""
    (web,) = joint.fitting.webs
    stretch = joint.load.force * web.height / (joint.fitting.modulus * web.thickness * web.length)
    return joint.load.force / (2 * (lift - stretch)) / 1000


def _polygon(radius: float, sides: int) -> tuple[tuple[float, float], ...]:
    """The corners of the regular polygon with a circle's area."""
    step = 2 * np.pi / sides
    corner = radius * np.sqrt(step / np.sin(step))
    return tuple((corner * np.cos(i * step), corner * np.sin(i * step)) for i in range(sides))
