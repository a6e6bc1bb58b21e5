"""What each mode of a bolted plate asks of it, as a function of the solved joint."""

import warnings
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import partial
from typing import NamedTuple, get_args

import numpy as np

from jointcalc.assess import bearing_bypass
from jointcalc.assess.allowables import each
from jointcalc.assess.bearing_bypass import Envelope, Segment
from jointcalc.assess.multi_bolt import point_stress
from jointcalc.assess.multi_bolt.allowables import LaminateAllowables, PlateAllowables
from jointcalc.assess.multi_bolt.bypass import bypass_stress
from jointcalc.assess.multi_bolt.gauges import Gauges, Probe, State
from jointcalc.assess.multi_bolt.point_stress import Sense
from jointcalc.assess.outcome import Working, labels, title_of
from jointcalc.errors import InputError, RangeWarning
from jointcalc.inputs import field_path, within
from jointcalc.materials import flat_stiffness, strain_rotation
from jointcalc.multi_bolt import Joint, Plate
from jointcalc.units import Dimension, unit

Terms = Mapping[str, np.ndarray]

_DIMENSIONS: dict[str, Dimension] = {
    **dict.fromkeys(("P", "P_x", "P_y", "V_x", "V_y"), "force"),
    **dict.fromkeys(("D", "t", "W"), "length"),
    **dict.fromkeys(("f_1", "f_2"), "stress"),
    **dict.fromkeys(("eps_x", "eps_y", "gamma_xy", "c", "s"), "none"),
}
_FIBRE_STRAIN = "c**2 * eps_x + s**2 * eps_y + c * s * gamma_xy"
_PLY_STRAINS = {
    "tension": _FIBRE_STRAIN,
    "compression": f"-({_FIBRE_STRAIN})",
    "shear": "abs(2 * c * s * (eps_y - eps_x) + (c**2 - s**2) * gamma_xy)",
}


class Reading(NamedTuple):
    """A mode's demand at each hole, and the terms of its formula: those that grow with the load, and the others."""

    demand: np.ndarray
    growing: Terms
    constant: Terms


@dataclass(frozen=True, eq=False)
class Demand:
    """One mode of failure of one part."""

    name: str
    part: str | None
    dimension: Dimension
    holes: tuple[str, ...]
    allowable: np.ndarray | float
    read: Callable[[State], Reading]
    working: Callable[[Terms], Working]

    @property
    def title(self) -> str:
        return title_of(self.name, self.part)


@dataclass
class Checks:
    """The modes that one set of allowables checks, and what must be said of them."""

    demands: list[Demand] = field(default_factory=list)
    not_checked: list[str] = field(default_factory=list)
    assumptions: list[str] = field(default_factory=list)
    plates: dict[str, PlateAllowables] = field(default_factory=dict)
    envelopes: dict[str, Envelope] = field(default_factory=dict)

    def lacks(self, name: str, part: str | None = None) -> None:
        self.not_checked.append(f"{title_of(name, part)}: no allowable was given")


def checks_in(environment: str | None, allowables: LaminateAllowables, gauges: Gauges) -> Checks:
    """Every mode that the allowables check in one environment."""
    joint, given, checks = gauges.prepared.joint, allowables.in_environment(environment), Checks()
    names = [plate.name for plate in joint.plates]
    for stranger in sorted(given.plates.keys() - set(names)):
        place = field_path(*allowables.place_of(environment, stranger))
        raise InputError(place, f"there is no such plate; they are {', '.join(names)}")

    strengths = each("fastener_shear", given.fastener_shear, len(joint.bolts))
    if joint.bolts and strengths is None:
        checks.lacks("fastener shear")
    elif joint.bolts and strengths is not None:
        formula = _formula("sqrt(V_x**2 + V_y**2)")
        bolts = tuple(labels(joint.bolts))
        checks.demands.append(Demand("fastener shear", None, "force", bolts, strengths, _read_shear, formula))

    for plate in joint.plates:
        own = checks.plates[plate.name] = given.plates.get(plate.name, PlateAllowables())
        with within(*allowables.place_of(environment, plate.name)):
            own.check_for(plate)
            checks.demands += _bearing(joint, plate, own, checks)
            checks.demands += _bypass(joint, plate, own, checks, gauges)
            checks.demands += _point_stress(joint, plate, own, checks, gauges)
    return checks


def holes_of(joint: Joint, plate: Plate) -> tuple[str, ...]:
    """The labels of a plate's holes: its bolts', then its open ones'."""
    return (*labels(joint.bolts), *labels(plate.holes, "open hole"))


def bearing_stress(joint: Joint, plate: Plate, state: State) -> np.ndarray:
    """Each bolt's force on the plate, over its diameter times the thickness."""
    return np.hypot(*state.bolt_forces[plate.name].T) / (plate.thickness * np.array([b.diameter for b in joint.bolts]))


def _formula(formula: str) -> Callable[[Terms], Working]:
    return lambda terms: Working(formula, {symbol: (value, _DIMENSIONS[symbol]) for symbol, value in terms.items()})


def _read_shear(state: State) -> Reading:
    V_x, V_y = state.bolt_shear.T
    return Reading(np.hypot(V_x, V_y), {"V_x": V_x, "V_y": V_y}, {})


def _bearing(joint: Joint, plate: Plate, given: PlateAllowables, checks: Checks) -> Iterator[Demand]:
    if not joint.bolts:
        return
    if given.bearing or given.envelope:
        for key, effect in (("countersink_factor", "a countersink"), ("single_shear_factor", "single shear")):
            if getattr(given, key) is None:
                checks.not_checked.append(f"the effect of {effect} on bearing of {plate.name}: no {key} was given")
        if given.bearing_factor < 1:
            checks.assumptions.append(
                f"Every bearing strength of {plate.name} is multiplied by {given.countersink_factor or 1:g} "
                f"for a countersink, and by {given.single_shear_factor or 1:g} for single shear."
            )
    if given.bearing is None:
        if given.envelope is None:
            checks.lacks("bearing", plate.name)
        return
    D = np.array([bolt.diameter for bolt in joint.bolts])
    t = np.full(len(D), plate.thickness)

    def read(state: State) -> Reading:
        P_x, P_y = state.bolt_forces[plate.name].T
        return Reading(np.hypot(P_x, P_y) / (D * t), {"P_x": P_x, "P_y": P_y}, {"D": D, "t": t})

    allowable, formula = given.bearing * given.bearing_factor, _formula("sqrt(P_x**2 + P_y**2) / (D * t)")
    yield Demand("bearing", plate.name, "stress", tuple(labels(joint.bolts)), allowable, read, formula)


def _bypass(joint: Joint, plate: Plate, given: PlateAllowables, checks: Checks, gauges: Gauges) -> Iterator[Demand]:
    """The modes that need the load which passes a hole. f_1 and f_2 are the mean stresses on its two cuts."""
    metal, holes = given.is_for_metal(plate), holes_of(joint, plate)
    if given.bypass is None:
        checks.lacks("bypass", plate.name)
        if metal or joint.bolts:
            checks.lacks("net section" if metal else "bearing-bypass", plate.name)
        return
    cuts, on_cuts = gauges.cuts(plate, given.bypass.angle)
    D = np.array([hole.diameter for hole in (*joint.bolts, *plate.holes)])

    def passing(sign: int, state: State) -> Reading:
        f_1, f_2 = state.read(on_cuts).T
        return Reading(np.maximum(sign * bypass_stress(state.read(on_cuts)), 0), {"f_1": f_1, "f_2": f_2}, {})

    def net(sign: int, state: State) -> Reading:
        f_1, f_2 = state.read(on_cuts).T
        W = cuts.widths
        gross = (sign * state.read(on_cuts)).max(axis=1, initial=0)
        return Reading(gross * W / (W - D), {"f_1": f_1, "f_2": f_2}, {"W": W, "D": D})

    tension, compression = given.bypass.tension, given.bypass.compression
    modes = [
        ("bypass tension", tension, partial(passing, 1), "max(0, min(f_1, f_2))"),
        ("bypass compression", compression, partial(passing, -1), "max(0, min(-f_1, -f_2))"),
    ]
    if metal:
        modes += [
            ("net section", given.net_tension or tension, partial(net, 1), "max(0, f_1, f_2) * W / (W - D)"),
            ("net section in compression", compression, partial(net, -1), "max(0, -f_1, -f_2) * W / (W - D)"),
        ]
        checks.assumptions.append(
            f"Plate {plate.name} is taken as a ductile metal, since its material is {{E, nu}} and it has no "
            "ply_angles. The whole load goes through its net section"
            + ("." if given.net_tension else ", whose allowable is that of bypass, as no net_tension was given.")
        )
    for name, allowable, read, formula in modes:
        if allowable is not None:
            yield Demand(name, plate.name, "stress", holes, allowable, read, _formula(formula))
        elif given.envelope is None:
            checks.lacks(name, plate.name)

    envelope = given.envelope_for(plate)
    if envelope and (joint.bolts or given.envelope):
        checks.envelopes[plate.name] = envelope
        read = partial(_read_envelope, plate, D, envelope, on_cuts)
        yield Demand("bearing-bypass", plate.name, "none", holes, 1.0, read, _envelope_working)
    elif joint.bolts and not metal:
        checks.lacks("bearing-bypass", plate.name)


def _read_envelope(plate: Plate, D: np.ndarray, envelope: Envelope, on_cuts: Probe, state: State) -> Reading:
    forces = state.bolt_forces[plate.name]
    P = np.zeros(len(D))  # an open hole has none
    P[: len(forces)] = np.hypot(*forces.T)
    t = np.full(len(D), plate.thickness)
    f_br, f_by = P / (D * t), bypass_stress(state.read(on_cuts))
    segment = envelope.segment(f_br, f_by)
    return Reading(segment.share(f_br, f_by), {"P": P, "f_by": f_by}, {"D": D, "t": t} | segment._asdict())


def _envelope_working(terms: Terms) -> Working:
    """The envelope's own formula, with the bearing stress written out."""
    segment = Segment(*(terms[end] for end in Segment._fields))
    shared = bearing_bypass.working(terms["P"] / (terms["D"] * terms["t"]), terms["f_by"], segment)
    own = {symbol: (terms[symbol], _DIMENSIONS[symbol]) for symbol in ("P", "D", "t")}
    others = {symbol: term for symbol, term in shared.terms.items() if symbol != "f_br"}
    return Working(shared.formula.replace("f_br", "P / (D * t)"), own | others)


def _point_stress(
    joint: Joint, plate: Plate, given: PlateAllowables, checks: Checks, gauges: Gauges
) -> Iterator[Demand]:
    for sense in get_args(Sense):
        name = f"point stress in {sense}"
        if (limit := getattr(given, sense)) is None:
            if not given.is_for_metal(plate):
                checks.lacks(name, plate.name)
            continue
        angles = point_stress.angles_of(plate.material, given.ply_angles)
        distance = limit.distance
        if test := limit.open_hole_test:
            with within(sense, "open_hole_test"), warnings.catch_warnings(action="ignore", category=RangeWarning):
                # The solver's own notice tells of an unsymmetric lay-up.
                distance = point_stress.characteristic_distance(
                    plate.material, strain=limit.strain, sense=sense, ply_angles=angles, **dict(test)
                )
            checks.assumptions.append(
                f"For {sense} in {plate.name}, the open-hole test is taken as loaded along x, "
                f"and gives a characteristic distance of {distance:.3g} {unit('length', joint.units)}."
            )
        with within(sense):
            read = _ply_strain_reader(plate, angles, sense, gauges.circles(plate, distance))
        holes, formula = holes_of(joint, plate), _formula(_PLY_STRAINS[sense])
        yield Demand(name, plate.name, "none", holes, limit.strain, read, formula)


def _ply_strain_reader(plate: Plate, angles: np.ndarray, sense: Sense, on_circles: Probe) -> Callable[[State], Reading]:
    """The worst ply at the worst point round each hole. c and s are the cosine and sine of that ply's angle."""
    compliance = np.linalg.inv(flat_stiffness(plate.material))
    to_plies = strain_rotation(angles)[:, 2 if sense == "shear" else 0].T

    def read(state: State) -> Reading:
        strain = state.read(on_circles) @ compliance
        in_plies = point_stress.counted(strain @ to_plies, sense)
        hole = np.arange(len(strain))
        point, ply = np.divmod(in_plies.reshape(len(strain), -1).argmax(axis=1), len(angles))
        eps_x, eps_y, gamma_xy = strain[hole, point].T
        psi = np.radians(angles[ply])
        turn = {"c": np.cos(psi).round(12), "s": np.sin(psi).round(12)}
        return Reading(in_plies[hole, point, ply], {"eps_x": eps_x, "eps_y": eps_y, "gamma_xy": gamma_xy}, turn)

    return read
