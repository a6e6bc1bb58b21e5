"""Fittings that bend, against a beam, 3-D finite elements and tests."""

from collections.abc import Iterator
from functools import partial

from jointbook.claims.flexible_fitting import joints, plates, solid, specimens, studies
from jointbook.claims.flexible_fitting.studies import worst
from jointcalc.validation.claim import Claim

BAND = 10  # per cent: Daken and Shoukry's, which every comparison here is held to unless it has a tighter one
AIM = 5

_ID = "tension_bearing.flexible"
_claim = partial(Claim, method="tension_bearing", reference=0)
_BRICKS = "no fillets or friction; a base that does not bend; heads 0.625 D high; Poisson's ratio 0.3"
_READING = f"{_BRICKS}; the way in which the solver reads a moment was mended after these results were first seen"
_against_bricks = partial(_claim, evidence="fe", assumed=_BRICKS)
_DRAWN = (
    f"Stored results of the solver and of our brick model, on {joints.DRAWN} synthetic fittings that were first "
    "solved after the solver was fixed"
)


def claims() -> Iterator[Claim]:
    """Limiting cases, the brick model's own checks, the solver against it, and the solver against tests."""
    yield from _limits()
    yield from _bricks()
    yield from _drawn()
    yield from _extremes()
    yield from _plates()
    yield from _tests()


def _limits() -> Iterator[Claim]:
    yield _claim(
        id=f"{_ID}.beam",
        source="The T-stub as a beam with prying and preload, in closed form",
        quantity="Worst error in the fastener's load of a slender tee, in four states of contact, %",
        evidence="exact",
        computed=worst(studies.against_beam().error),
        tolerance=AIM,
    )
    yield _claim(
        id=f"{_ID}.thick",
        source="The rigid model, which a thick flange must approach",
        quantity=f"Difference in the largest load of a tee {studies.THICKEST} mm thick, %",
        evidence="exact",
        computed=studies.against_rigid(studies.THICKEST),
        tolerance=AIM,
        note="The two do not meet exactly: the flexible model's base spreads a load, and its fasteners bend.",
    )


def _bricks() -> Iterator[Claim]:
    usual = solid.mesh_errors().query("level == @solid.LEVEL")
    yield _against_bricks(
        id=f"{_ID}.fe.mesh",
        source=f"Our stored brick model of {len(solid.FINEST)} fittings, on its usual mesh and on its finest",
        quantity="Largest change in the largest fastener load, %",
        computed=usual.max_load.abs().max(),
        tolerance=1,
        note="The tolerance is a tenth of the band. Moments and stiffness converge more slowly than loads.",
    )
    tables = [solid.against_calculix(name) for name in solid.CALCULIX_JOINTS]
    yield _against_bricks(
        id=f"{_ID}.fe.calculix",
        source="Stored runs of CalculiX on a tee, without and with preload, against our brick model run now",
        quantity="Largest difference in a fastener's load, % of the largest load",
        computed=max(100 * (both.ours - both.calculix).abs().max() / both.calculix.max() for both in tables),
        tolerance=3,
        note="The two share the mesh and the shortening that gives the preload, but not the element routines, the "
        "contact or the solver.",
    )


def _drawn() -> Iterator[Claim]:
    table = studies.against_bricks("drawn")
    drawn = partial(_against_bricks, source=_DRAWN)
    for shape, rows in table.groupby("shape", sort=False):
        yield drawn(
            id=f"{_ID}.drawn.{shape}",
            quantity=f"Worst error in the largest fastener load, {rows.joint.nunique()} {shape}s, %",
            computed=worst(rows.error),
            tolerance=BAND,
        )
    yield drawn(
        id=f"{_ID}.drawn.unsafe",
        quantity="Most unsafe error in the largest fastener load, %",
        computed=table.error.min(),
        tolerance=AIM,
    )
    yield drawn(
        id=f"{_ID}.drawn.aim",
        quantity="Highest error in the largest fastener load, against our own aim, %",
        computed=table.error.max(),
        tolerance=AIM,
        note="It is on the safe side, and inside the band of 10 %.",
    )
    yield drawn(
        id=f"{_ID}.drawn.moment_low",
        quantity="Most unsafe error in the flange's largest moment, %",
        computed=table.moment_error.min(),
        evidence="calibrated",
        assumed=_READING,
        tolerance=BAND,
        note="The cases beyond the band are preloaded channels, where the clamp itself makes much of the moment at "
        "the hole. The solver's mesh resolves that poorly, and the stress there is low.",
    )
    yield drawn(
        id=f"{_ID}.drawn.moment_high",
        quantity="Highest error in the flange's largest moment, %",
        computed=table.moment_error.max(),
        evidence="calibrated",
        assumed=_READING,
        tolerance=BAND,
        note="On the safe side. The solver cuts through a hole in every direction and the bricks only along the axes, "
        "so they miss the peak in a twisted flange. The solver is also high at a preloaded hole in a thick flange.",
    )
    yield drawn(
        id=f"{_ID}.drawn.stiffness",
        quantity="Worst error in the stiffness under tension, %",
        computed=worst(table.stiffness_error),
        tolerance=BAND,
        note="The worst is a thick preloaded channel that has hardly lifted. The bricks are themselves a little stiff.",
    )


def _extremes() -> Iterator[Claim]:
    table = studies.against_bricks("extreme")
    extreme = partial(
        _against_bricks,
        source="Stored results of the solver and of our brick model, at the limits of the solver's range and on lugs",
        evidence="calibrated",
        tolerance=BAND,
        assumed=f"{_BRICKS}; the solver and its limits were set with like joints in view",
    )
    yield extreme(
        id=f"{_ID}.extreme",
        quantity=f"Worst error in the largest fastener load, {len(joints.extremes())} synthetic fittings, %",
        computed=worst(table.error),
        note="On the safe side, and only where the flange is thinner than any that was drawn. So thin a flange "
        "bears on the very rim of a head, which neither mesh resolves well.",
    )
    yield extreme(
        id=f"{_ID}.extreme_moment",
        quantity="Most unsafe error in the flange's largest moment, on those fittings, %",
        computed=table.moment_error.min(),
        note="At a hole whose head is boxed in closely by three webs. The verdict allows for it.",
    )


def _plates() -> Iterator[Claim]:
    for name, rows in plates.errors().groupby("joint", sort=False):
        yield _against_bricks(
            id=f"{_ID}.plates.{name}",
            source="Stored results of the solver and of our brick model, on Daken and Shoukry's joints as real plates",
            quantity=f"Worst error in the largest fastener load, joint {'8x4 or 4x8' if name == '8x4' else name}, %",
            computed=worst(rows.error),
            tolerance=BAND,
            evidence="calibrated",
            assumed=f"{_BRICKS}; pitch 1.25 in; the solver takes the bricks' own nodal forces, which was decided after "
            "an even patch on the middle had put it up to 24 % high",
            note="The bricks are on their coarsest mesh, except on 3x5 and 8x1. It spreads a load beyond its patch.",
        )


def _tests() -> Iterator[Claim]:
    most_loaded = studies.against_flanges().query("variant == 'as assumed' and bolt == 1")
    notes = {
        "B-19": "On the safe side, and growing once the flange lifts. An independent 3-D model with the weld, and like "
        "ours without friction, is nearly as high at 100 kN m, where its results end. The cause is not known.",
        "B-13": "On the safe side. Its bolts had relaxed below the nominal preload, and its plate yields early.",
    }
    for name, note in notes.items():
        yield _claim(
            id=f"{_ID}.fidalgo.{name}",
            source="Fidalgo's thesis, Fig. 3.4, digitised by others, against stored results of the solver",
            quantity=f"Worst error in the force of the most loaded bolt, preload included, flange {name}, %",
            evidence="measured",
            computed=worst(most_loaded[most_loaded.specimen == name].error),
            tolerance=BAND,
            assumed=specimens.FLANGE_ASSUMED,
            note=note,
        )
    both = studies.against_independent()
    yield _claim(
        id=f"{_ID}.fidalgo.B-19.independent",
        source="Another project's 3-D model of B-19, with its tube and weld, against stored results of the solver",
        quantity="Worst error in the force of bolts 1, 3 and 4 of a round flange, preload included, to 100 kN m, %",
        evidence="fe",
        computed=worst(100 * (both.computed / both.frictionless - 1)),
        tolerance=BAND,
        assumed=f"{specimens.FLANGE_ASSUMED}; none was changed for this comparison",
        note="Both are elastic and frictionless, and were given the preload, which flatters this figure: bolt 1's rise "
        "above it differs by a tenth. We copied the other model's results, and have not rerun it.",
    )
    welded = studies.against_flanges().query("variant == 'rigid tube and weld' and specimen == 'B-19' and bolt == 1")
    yield _claim(
        id=f"{_ID}.fidalgo.B-19.welded",
        source="The same test of B-19, against stored results of the solver with the flange's root stiffened",
        quantity="Worst error in the force of the most loaded bolt, flange B-19 with a rigid tube and its weld, %",
        evidence="calibrated",
        computed=worst(welded.error),
        tolerance=BAND,
        assumed=f"as for B-19, but the tube is rigid, and is widened by the whole {specimens.WELD} mm leg of its weld; "
        "both were chosen after the first result was known",
        note="A second reading of one specimen, and no further evidence. A real tube and weld are much less stiff than "
        "this, so do not model a fitting in this way: on another joint it can be unsafe.",
    )
    ratios = studies.against_tees().ratio
    yield _claim(
        id=f"{_ID}.girao_coelho",
        source="Girão Coelho and others (2004), Table 9, at second hand",
        quantity=f"Mean error in the stiffness of {len(ratios)} welded tees, %",
        evidence="calibrated",
        computed=100 * (ratios.mean() - 1),
        tolerance=BAND,
        assumed=f"{specimens.TEE_ASSUMED}, which was the best of three conventions that a simpler model had tried",
        note="The solver is too stiff. Like specimens differ among themselves by more than this, and the bolts' "
        "threads and the bedding of their heads are left out.",
    )
