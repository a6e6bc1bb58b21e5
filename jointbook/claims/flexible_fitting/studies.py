"""The flexible solver beside each kind of evidence. Errors are in per cent, and a low load or moment is unsafe."""

from dataclasses import replace
from functools import cache

import numpy as np
import pandas as pd
from scipy.interpolate import PchipInterpolator

from jointbook.claims.flexible_fitting import joints, solid, specimens, tstub
from jointbook.claims.flexible_fitting.joints import ALUMINIUM, TITANIUM, Sizes
from jointcalc.tension_bearing import FlexibleCasesResult, Joint, solve, solve_loads
from jointcalc.validation.datasets import dataset

# A tee so narrow and slender that it is a beam, with fasteners so long and thin that they are springs
STRIP = Sizes("tee", web=20, diameter=2, head=3.5, to_web=80, to_edge=5, rows=1, pull=50)
STRIP_GRIP = 200
STRIPS = {  # each is the overhang beyond the fastener in mm, its modulus, and its preload in N
    "flange lifts clear": (10, 500, 0),
    "prying at the tip": (20, TITANIUM / 10, 0),
    "prying short of the tip": (40, TITANIUM, 0),
    "preloaded": (40, TITANIUM, 100),
}
FLANGE_BOLTS = (1, 3, 4)
THICKEST = 50  # mm, nearly 8 diameters


def worst(errors: pd.Series) -> float:
    """The error of greatest size, with its sign."""
    return float(max(errors.dropna(), key=abs))


@cache
def against_beam() -> pd.DataFrame:
    """The fastener's load in a slender tee on a rigid base, by the T-stub beam and by the solver."""
    rows = {}
    width = 2 * STRIP.to_edge
    for name, (overhang, modulus, preload) in STRIPS.items():
        joint = joints.fitting(replace(STRIP, fastener_modulus=modulus, preload=preload))
        left, right = joint.fasteners[0].x - overhang, joint.fasteners[1].x + overhang
        outline = ((left, 0), (right, 0), (right, width), (left, width))
        joint = joint.replace(
            base=None,
            fitting=joint.fitting.replace(outline=outline),
            fasteners=[f.replace(grip=STRIP_GRIP) for f in joint.fasteners],
        )
        rigidity = ALUMINIUM * width * STRIP.thickness**3 / 12
        stiffness = modulus * np.pi * STRIP.diameter**2 / 4 / STRIP_GRIP
        beam = tstub.fastener_load(STRIP.pull, overhang, STRIP.to_web, rigidity, stiffness, preload)
        rows[name] = (beam, _largest(joint))
    table = pd.DataFrame.from_dict(rows, orient="index", columns=["beam", "plate"])
    return table.assign(error=100 * (table.plate / table.beam - 1))


def thickened(thickness: float) -> Joint:
    """A tee of the usual plan under a pull and both moments, with its web and its grips as thick as need be."""
    joint = joints.fitting(Sizes("tee", thickness=thickness, web=20, height=10))
    return joint.replace(load=joints.loads(joint)["pull and moments"])


@cache
def against_rigid(thickness: float) -> float:
    """By how much the flexible model's largest load exceeds the rigid model's, on that tee."""
    joint = thickened(thickness)
    return 100 * (_largest(joint) / solve(joint.replace(model="equilibrium")).max_load - 1)


def solved(joint: Joint) -> pd.DataFrame:
    """The solver's results in the form of `solid.run`, with the rigid model's largest load, computed now."""
    loads = joints.loads(joint)
    columns = np.transpose([(load.force, load.moment_x, load.moment_y) for load in loads.values()])
    result = solve_loads(joint, *columns)
    assert isinstance(result, FlexibleCasesResult)
    snug = [f.replace(preload=0) for f in joint.fasteners]
    rigid = solve_loads(joint.replace(model="equilibrium", fasteners=snug), *columns)
    section = joint.fitting.thickness**2 / 6
    values = (result.max_load, result.total_load, result.lift)
    moments = (section * result.web_stress, section * result.fastener_line_stress)
    table = pd.DataFrame(dict(zip(solid.RESULTS, (*values, *moments), strict=True)))
    return table.assign(load=list(loads), rigid_load=rigid.max_load, preload=joint.fasteners[0].preload)


@cache
def against_bricks(group: str) -> pd.DataFrame:
    """The stored results of `solved` on the ``drawn`` or ``extreme`` joints, beside the bricks' (suffix _fe)."""
    ours = dataset(f"flexible_fitting/solver_{group}")
    both = ours.merge(solid.stored(group), on=["joint", "load"], suffixes=("", "_fe"))
    both["shape"] = both.joint.str.split().str[0]
    moment, moment_fe = (np.maximum(both[f"web_moment{s}"], both[f"fastener_moment{s}"]) for s in ("", "_fe"))
    return both.assign(
        error=100 * (both.max_load / both.max_load_fe - 1),
        rigid_error=100 * (both.rigid_load / both.max_load_fe - 1).where(both.preload == 0),
        moment_error=100 * (moment / moment_fe - 1),
        stiffness_error=100 * (both.lift_fe / both.lift - 1).where(both.load == "pull"),
    )


def solved_flange(name: str, variant: str) -> pd.DataFrame:
    """The forces in kN of three bolts of one of Fidalgo's specimens, at each moment in kN m, computed now."""
    moments = dataset("fidalgo/bolt_forces").query("specimen == @name").moment_kNm
    joint = specimens.VARIANTS[variant](specimens.flange(name))
    forces = solve_loads(joint, 0, 1e6 * moments, 0).fastener_loads / 1000
    return pd.concat(pd.DataFrame({"moment": moments, "bolt": n, "computed": forces[:, n - 1]}) for n in FLANGE_BOLTS)


@cache
def against_flanges() -> pd.DataFrame:
    """The stored results of `solved_flange`, beside the measured forces."""
    readings = dataset("fidalgo/bolt_forces").rename(columns={"moment_kNm": "moment"})
    measured = pd.concat(readings.assign(bolt=n, measured=readings[f"bolt_{n}_kN"]) for n in FLANGE_BOLTS)
    keys = ["specimen", "moment", "bolt"]
    both = dataset("flexible_fitting/solver_flanges").merge(measured[[*keys, "measured"]], on=keys)
    return both.assign(error=100 * (both.computed / both.measured - 1))


@cache
def against_independent() -> pd.DataFrame:
    """B-19 by the solver and by test, beside another project's 3-D model as far as each of its two runs goes."""
    table = against_flanges().query("specimen == 'B-19' and variant == 'as assumed'").set_index(["bolt", "moment"])
    for face, run in dataset("fidalgo/independent_fe").groupby("face"):
        curves = {n: PchipInterpolator(run.moment_kNm, run[f"bolt_{n}_kN"], extrapolate=False) for n in FLANGE_BOLTS}
        table[face] = [float(curves[bolt](moment)) for bolt, moment in table.index]
    return table[["measured", "computed", "frictionless", "no-slip"]]


@cache
def against_tees() -> pd.DataFrame:
    """Girão Coelho's tees: measured and computed stiffness in kN/mm, and their ratio."""
    tests = dataset("girao_coelho/stiffness")
    computed = [_tee_stiffness(specimens.tee(row)) for row in tests.itertuples()]
    table = tests[["test", "series", "bolts"]].assign(measured=tests.measured_stiffness_kN_per_mm, computed=computed)
    return table.assign(ratio=table.computed / table.measured)


@cache
def _tee_stiffness(joint: Joint) -> float:
    result = solve_loads(joint, joint.load.force, 0, 0)
    assert isinstance(result, FlexibleCasesResult)
    return specimens.tested_stiffness(joint, float(result.lift[0]))


def _largest(joint: Joint) -> float:
    load = joint.load
    return float(solve_loads(joint, load.force, load.moment_x, load.moment_y).max_load[0])
