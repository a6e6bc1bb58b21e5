"""Synthetic tees, angles and channels, in N and mm: a few for developing the solver, and a seeded draw to judge it."""

import random
from dataclasses import dataclass, replace
from functools import cache
from typing import Literal

import numpy as np
import shapely

from jointcalc.tension_bearing.inputs import Base, Fastener, Fitting, Joint, Load, Web

ALUMINIUM, TITANIUM, STEEL, LAMINATE = 71_700, 110_000, 200_000, 10_000  # MPa; the laminate's is through its thickness
Shape = Literal["tee", "angle", "channel"]
SHAPES: tuple[Shape, ...] = ("tee", "angle", "channel")
SEED = 2011
DRAWN = 36


@dataclass(frozen=True)
class Sizes:
    """What describes a tee, an angle or a channel. The main web runs along y, and so does each line of fasteners."""

    shape: Shape
    thickness: float = 5
    web: float = 4
    height: float = 30
    diameter: float = 6.35
    head: float = 11
    to_web: float = 13
    """From a fastener's centre to the face of a web."""
    to_edge: float = 13
    """From a fastener's centre to a free edge."""
    pitch: float = 26
    rows: int = 2
    modulus: float = ALUMINIUM
    fastener_modulus: float = TITANIUM
    base: float = 4
    base_modulus: float = ALUMINIUM
    preload: float = 0
    tops: Literal["free", "held"] = "free"
    pull: float = 3000
    """The applied force for each fastener."""
    stop: float = 0
    """How far short of each end of the flange the main web stops."""


def fitting(s: Sizes) -> Joint:
    """The joint, pulled at the centroid of its webs. A channel is an angle with a side web at each end."""
    end = s.to_web + s.web if s.shape == "channel" else s.to_edge
    length = 2 * end + (s.rows - 1) * s.pitch
    outstand = s.to_web + s.to_edge
    back = outstand if s.shape == "tee" else 0  # the x of the main web's back face
    width = back + s.web + outstand
    lines = [((back + s.web / 2, s.stop), (back + s.web / 2, length - s.stop))]
    if s.shape == "channel":
        lines += [((s.web, y), (width, y)) for y in (s.web / 2, length - s.web / 2)]
    webs = tuple(Web(between=line, thickness=s.web, height=s.height) for line in lines)
    columns = [s.to_edge, width - s.to_edge] if s.shape == "tee" else [width - s.to_edge]
    first = Fastener(
        x=0,
        y=0,
        diameter=s.diameter,
        head_diameter=s.head,
        modulus=s.fastener_modulus,
        grip=s.thickness + s.base,
        preload=s.preload,
    )
    fasteners = tuple(first.replace(x=x, y=end + row * s.pitch) for row in range(s.rows) for x in columns)
    outline = ((0, 0), (width, 0), (width, length), (0, length))
    return Joint(
        units="N-mm",
        model="flexible",
        fitting=Fitting(outline=outline, thickness=s.thickness, modulus=s.modulus, webs=webs, web_tops=s.tops),
        fasteners=fasteners,
        base=Base(thickness=s.base, modulus=s.base_modulus),
        load=Load(force=s.pull * len(fasteners), at=shapely.union_all([w.footprint for w in webs]).centroid.coords[0]),
    )


def loads(joint: Joint) -> dict[str, Load]:
    """The joint's pull; the same with both moments; and a pure moment about each axis. Held webs take only the pull."""
    pull = joint.load
    if joint.fitting.web_tops == "held":
        return {"pull": pull}
    width, length = np.ptp(joint.fitting.outline, axis=0)
    about_x, about_y = pull.force * length / 3, pull.force * width / 3
    return {
        "pull": pull,
        "pull and moments": pull.replace(force=0.7 * pull.force, moment_x=0.4 * about_x, moment_y=-0.3 * about_y),
        "moment about x": pull.replace(force=0, moment_x=about_x),
        "moment about y": pull.replace(force=0, moment_y=about_y),
    }


@cache
def development() -> dict[str, Joint]:
    """Joints whose finite element results were in view while the solver was written."""
    tee, angle, channel = (Sizes(shape) for shape in SHAPES)
    sizes = {
        "tee": tee,
        "thin tee": replace(tee, thickness=2.5, web=2.5),
        "thick tee": replace(tee, thickness=12, web=10),
        "preloaded tee": replace(tee, preload=4000),
        "angle": replace(angle, pull=1500),
        "held angle": replace(angle, pull=1500, tops="held"),
        "thin preloaded angle": replace(angle, thickness=3, web=3, pull=1200, preload=3000),
        "channel": replace(channel, thickness=7, web=3),
        "thin channel": replace(channel, thickness=3, web=3, rows=1),
        "thick preloaded channel": replace(channel, thickness=12, web=4, rows=1, preload=3000),
    }
    return {name: fitting(own) for name, own in sizes.items()}


@cache
def extremes() -> dict[str, Joint]:
    """Joints at the limits beyond which the solver warns, and two whose web ends inside the flange.

    It was developed with joints like these in view.
    """
    tee = Sizes("tee", diameter=6, head=10.5, to_web=12, to_edge=12, rows=1, base=6, fastener_modulus=STEEL, pull=300)
    thin = replace(tee, thickness=1.8, web=2.4)
    sizes = {
        "tee 0.3 D thick, head 2.5 D": replace(thin, head=15),
        "tee 0.3 D thick, head 1.4 D": replace(thin, head=8.4),
        "angle 0.3 D thick": replace(thin, shape="angle"),
        "tee 8 D thick, grip 12 D": replace(tee, thickness=48, web=12, base=24),
        "tee with its web 8 D away": replace(tee, to_web=48),
        "angle with its web 8 D away": replace(tee, shape="angle", to_web=48, head=15),
        "channel with its head 0.1 D from the webs": replace(tee, shape="channel", to_web=5.85),
        "lug 3 D long and 1.5 D thick": replace(tee, thickness=7, web=9, rows=2, pitch=32, stop=19),
        "tee whose web stops 0.8 D short": replace(tee, rows=2, stop=4.8),
    }
    return {name: fitting(own) for name, own in sizes.items()}


@cache
def drawn_sizes() -> dict[str, Sizes]:
    """Tees, angles and channels in turn, with every size drawn at random. Half of each shape are preloaded."""
    draw = random.Random(SEED).random  # the one call whose sequence Python promises to keep

    def pick(*choices: float) -> float:
        return choices[int(draw() * len(choices))]

    def between(low: float, high: float, unit: float) -> float:
        """A length between two multiples of a unit, even in its logarithm, to 0.1 mm."""
        return round(unit * low * (high / low) ** draw(), 1)

    found = {}
    for i in range(DRAWN):
        shape, number = SHAPES[i % 3], i // 3 + 1
        diameter = pick(4.83, 6.35, 7.94, 9.53)
        thickness = between(0.35, 2.5, diameter)
        head = between(1.5, 2.0, diameter)
        clamp = round(75 * np.pi * diameter**2)  # 300 MPa in the shank
        found[f"{shape} {number}"] = Sizes(
            shape=shape,
            thickness=thickness,
            web=between(0.5, 1.3, thickness),
            height=between(3, 9, diameter),
            diameter=diameter,
            head=head,
            to_web=round(head / 2 + between(0.25, 2, diameter), 1),
            to_edge=between(1.5, 3, diameter),
            pitch=between(3, 6, diameter),
            rows=int(pick(1, 2, 2, 3)),
            modulus=pick(ALUMINIUM, ALUMINIUM, TITANIUM, STEEL),
            fastener_modulus=pick(TITANIUM, STEEL),
            base=between(0.5, 2, diameter),
            base_modulus=pick(ALUMINIUM, ALUMINIUM, STEEL, LAMINATE),
            preload=0 if number % 2 else clamp,
            tops="held" if shape != "tee" and number % 3 == 0 else "free",
            pull=round(clamp * (0.4 + 0.6 * draw())),  # enough, with prying, to lift a preloaded flange
        )
    return found


@cache
def drawn() -> dict[str, Joint]:
    """The joints of `drawn_sizes`."""
    return {name: fitting(sizes) for name, sizes in drawn_sizes().items()}
