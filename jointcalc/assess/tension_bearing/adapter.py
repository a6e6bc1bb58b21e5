"""Load cases and margins of a fitting in tension."""

from collections.abc import Iterator

import numpy as np

from jointcalc.assess.adapter import Adapter, Progress
from jointcalc.assess.loads import LoadColumn, Loads
from jointcalc.assess.outcome import Outcome, Working, labels
from jointcalc.assess.pull_through.seat import NOTE_CONSTANTS
from jointcalc.assess.tension_bearing import doubts, in_plane, margins, preloaded
from jointcalc.assess.tension_bearing.allowables import FittingAllowables, Strengths
from jointcalc.assess.tension_bearing.workings import workings
from jointcalc.notices import Notice
from jointcalc.tension_bearing import FlexibleCasesResult, Joint, LoadCasesResult, solve_loads
from jointcalc.tension_bearing.flexible import limits
from jointcalc.tension_bearing.flexible import solver as flexible
from jointcalc.tension_bearing.inputs import HELD_TAKES_NO_MOMENT

MOST_ENTRIES = 20_000_000  # load cases times fasteners

RIGID_NEVER_CHECKS = (
    "prying, which can add about a tenth to the largest tension even where there is no warning",
    "preload and separation, and bending of the fasteners",
    "net section and shear-out at the holes of the fitting and the base",
    "the strength of the fitting itself, and bending of the base",
    "fatigue",
)
FLEXIBLE_NEVER_CHECKS = (
    "the strength of the webs, which take all the moment that the flange brings to their feet",
    "shear through the flange's thickness, and its bending away from the webs and the fasteners",
    "bending of the fasteners, and of the base",
    "net section and shear-out at the holes of the fitting and the base",
    "fatigue",
)
FLANGE_UNCHECKED = Notice(
    f"the flange is not checked, and at the factored load its bending strain is above {limits.YIELD_STRAIN:.1%}",
    code="flange_unchecked",
    unsafe=True,
    advice="Give allowables.flange_strength.",
)
NO_PRELOAD = Notice(
    "separation is to be checked, but a fastener has no preload, so any tension opens a gap at its hole",
    code="no_preload",
    unsafe=True,
    advice="Give every fastener its preload, or leave out allowables.separation_factor.",
)


def columns(joint: Joint) -> list[LoadColumn]:
    """The columns of this joint's table."""
    load = joint.load
    return [
        LoadColumn("force", "force", load.force, required=True, aliases=("Fz",)),
        LoadColumn("moment_x", "moment", load.moment_x, required=True, aliases=("Mx",)),
        LoadColumn("moment_y", "moment", load.moment_y, required=True, aliases=("My",)),
        LoadColumn("shear_x", "force", load.shear_x, aliases=("Fx",)),
        LoadColumn("shear_y", "force", load.shear_y, aliases=("Fy",)),
        LoadColumn("torsion", "moment", load.torsion, aliases=("Mz",)),
    ]


def loaded(joint: Joint, row: dict[str, float]) -> Joint:
    """The joint under one row of the table."""
    return joint.replace(load=joint.load.replace(**row))


def most_cases(joint: Joint) -> int:
    """The longest table that is taken."""
    return flexible.MOST_CASES if joint.model == "flexible" else MOST_ENTRIES // len(joint.fasteners)


def run(joint: Joint, loads: Loads, allowables: FittingAllowables | None, progress: Progress) -> Outcome:
    """Solve every row and, given allowables, find its margins."""
    table, height = loads.columns, joint.load.height
    applied = (
        table["force"],
        table["moment_x"] - height * table["shear_y"],
        table["moment_y"] + height * table["shear_x"],
    )
    shear = np.abs(in_plane.shared(joint, loads))
    strengths = Strengths.of(joint, allowables) if allowables else None
    if joint.model == "flexible":
        if joint.fitting.web_tops == "held":
            loads.refuse("", np.any(applied[1:], axis=0), f"fitting.web_tops {HELD_TAKES_NO_MOMENT}")
        outcome = _flexible(joint, applied, shear, allowables, strengths, progress)
        if table["force"].any():
            outcome.warnings += doubts.load_beside_webs(joint)
        if table["shear_x"].any() or table["shear_y"].any():
            outcome.warnings += doubts.shear_without_height(joint)
        return outcome
    outcome = _rigid(joint, applied, shear, allowables, strengths)
    progress(len(loads))
    return outcome


def _rigid(
    joint: Joint,
    applied: tuple[np.ndarray, ...],
    shear: np.ndarray,
    given: FittingAllowables | None,
    strengths: Strengths | None,
) -> Outcome:
    solved = solve_loads(joint, *applied)
    outcome = _outcome(joint, solved, shear, strengths)
    if given and strengths:
        margins.in_proportion(outcome, solved, shear, given, strengths)
        margins.at_holes(outcome, joint, shear, given)
        outcome.not_checked += RIGID_NEVER_CHECKS
        outcome.replaced = ("flange_strength", "plastic_bending_factor", "separation_factor")
        outcome.warnings += doubts.within_error(outcome, doubts.RIGID_ERRORS)
    if outcome.modes:  # the solver is silent on lesser loads, but at a weak fastener one of them may govern
        worst = _critical(outcome)
        for warning in solve_loads(joint, *(column[worst : worst + 1] for column in applied)).warnings:
            if not any(known.code == warning.code and _concerns(known, worst) for known in outcome.warnings):
                outcome.warnings.append(warning.in_cases([worst], len(shear)))
    return outcome


def _flexible(
    joint: Joint,
    applied: tuple[np.ndarray, ...],
    shear: np.ndarray,
    given: FittingAllowables | None,
    strengths: Strengths | None,
    progress: Progress,
) -> Outcome:
    solver = flexible.Solver(joint)
    rows = list(zip(*(column.tolist() for column in applied), strict=True))
    preloads = [fastener.preload for fastener in joint.fasteners]
    modes = []
    if given and strengths and any(preloads):
        modes = list(preloaded.searches(joint, given, strengths, labels(joint.fasteners)))
    searches = [mode for mode in modes if not isinstance(mode, str)]
    failures, factored_moments, web_stresses = [], [], []

    def solutions() -> Iterator[flexible.Solution]:
        """The modes are searched for while each solution is at hand, since none is kept."""
        for case, row in enumerate(rows):
            solution = solver.solution(row)
            failures.append([search.find(solution.fine, shear[case]) for search in searches])
            if given:
                web_stresses.append(doubts.web_stresses(solution.fine, given.factor))
            if given and given.flange_strength is None:
                factored_moments.append(solution.fine.moments(given.factor).max())
            yield solution
            progress(case + 1)

    solved = solver.table(solutions())
    outcome = _outcome(joint, solved, shear, strengths)
    if given and strengths:
        if any(preloads):
            outcome.modes += [search.mode(own) for search, *own in zip(searches, *failures, strict=True)]
            working = Working("K * V", {"K": (given.factor, "none"), "V": (shear, "force")})
            outcome.compare("fastener shear", given.factor * shear, strengths.shear, "force", working=working)
            for name in (mode for mode in modes if isinstance(mode, str)):
                outcome.no_allowable(name)
            outcome.assumptions.append(
                "The factors scale the applied load, and not the preload. The preload is taken as given: check its "
                "highest value for strength, and its lowest for separation."
            )
        else:
            margins.in_proportion(outcome, solved, shear, given, strengths)
            outcome.not_checked.append("separation: the fasteners have no preload")
        margins.at_holes(outcome, joint, shear, given)
        outcome.not_checked += FLEXIBLE_NEVER_CHECKS
        outcome.warnings += doubts.within_error(outcome, doubts.FLEXIBLE_ERRORS)
        outcome.warnings += doubts.weak_webs(joint, given, np.array(web_stresses))
        if given.separation_factor and not all(preloads):
            outcome.warnings.append(NO_PRELOAD)
        strains = flexible.stress(joint, np.array(factored_moments)) / joint.fitting.modulus
        if (overloaded := np.flatnonzero(strains > limits.YIELD_STRAIN)).size:
            outcome.warnings.append(FLANGE_UNCHECKED.in_cases(overloaded, len(rows)))
    critical = _critical(outcome)
    outcome.solved[critical] = solver.result(rows[critical])
    return outcome


def _outcome(
    joint: Joint, solved: LoadCasesResult | FlexibleCasesResult, shear: np.ndarray, strengths: Strengths | None
) -> Outcome:
    """The results at limit load, without any mode yet."""
    outcome = Outcome(
        results={
            ("fastener_loads",): (solved.fastener_loads, "force"),
            ("total_load",): (solved.total_load, "force"),
            ("max_load",): (solved.max_load, "force"),
            ("peak_pressure",): (solved.peak_pressure, "stress"),
        },
        fasteners=labels(joint.fasteners),
        diameters=[fastener.diameter for fastener in joint.fasteners],
        enveloped={"tension": solved.fastener_loads},
        severity=solved.max_load,
        warnings=list(solved.warnings),
        assumptions=[solved.assumptions],
    )
    if isinstance(solved, FlexibleCasesResult):
        outcome.results["web_stress",] = solved.web_stress, "stress"
        outcome.results["fastener_line_stress",] = solved.fastener_line_stress, "stress"
        outcome.results["lift",] = solved.lift, "length"
        outcome.minor = ("total_load", "lift")
    if shear.any():
        outcome.results["fastener_shears",] = shear, "force"
        outcome.enveloped["shear"] = shear
        outcome.severity = np.hypot(solved.fastener_loads, shear).max(axis=1)
        where = "at load.height, and so tip the fitting" if joint.load.height else "in the plane of the base"
        outcome.assumptions.append(
            f"In-plane loads act {where}. They are shared by shank area, with no friction or clearance."
        )
    if strengths and strengths.seat:
        outcome.warnings += strengths.seat.warnings
        outcome.assumptions += strengths.seat.assumptions
    return outcome


def _critical(outcome: Outcome) -> int:
    """The case with the least margin; of several, the most severe."""
    least = np.full(len(outcome.severity), np.inf)
    for mode in outcome.modes:
        least = np.minimum(least, mode.margin)
    return int(np.where(least == least.min(), outcome.severity, -np.inf).argmax())


def _concerns(notice: Notice, case: int) -> bool:
    return not notice.rows.size or case in notice.rows


ADAPTER = Adapter(
    allowables=FittingAllowables,
    columns=columns,
    loaded=loaded,
    run=run,
    most_cases=most_cases,
    workings=workings,
    constants=NOTE_CONSTANTS,
)
