"""The model `flexible` against the 3-D finite elements, over a table of loads, and on a plate of 32 fasteners."""

import numpy as np
from harness import Figure, peak_memory, publish, seconds

from jointcalc.assess import check
from jointcalc.fe.tension_bearing import WebbedModel
from jointcalc.tension_bearing import Joint, solve
from jointcalc.tension_bearing.flexible.model import Model
from jointcalc.tension_bearing.flexible.response import Response

CASES = 200
ROUNDS = 15  # one load takes a fraction of a second, so its time scatters widely on a shared machine
ALLOWABLES = {
    "ultimate_factor": 1.5,
    "fitting_factor": 1.15,
    "fastener_tension": 18000,
    "fastener_shear": 20000,
    "pull_through": 12000,
    "flange_strength": 490,
    "flange_bearing": 900,
    "separation_factor": 1.0,
}


def tee(columns: list[float], rows: int, preload: float = 0) -> Joint:
    """Fasteners at these distances on each side of the web, in rows 26 mm apart."""
    half, length = max(columns) + 14, 26 * rows
    bolt = {"diameter": 6.35, "head_diameter": 11, "modulus": 110000, "grip": 9.5, "preload": preload}
    return Joint(
        model="flexible",
        fitting={
            "outline": [(-half, 0), (half, 0), (half, length), (-half, length)],
            "thickness": 5.5,
            "modulus": 71700,
            "webs": [{"between": [(0, 0), (0, length)], "thickness": 4, "height": 30}],
        },
        base={"thickness": 4, "modulus": 71700},
        fasteners=[
            bolt | {"x": side * x, "y": 13 + 26 * row} for x in columns for side in (-1, 1) for row in range(rows)
        ],
        load={"force": 4000 * rows, "moment_x": 20000 * rows},
    )


solve(tee([16, 40], 8))
memory = peak_memory() / 1e6

six = tee([16], 3)
ours, one_mesh, coarse, fine = seconds(
    lambda: solve(six),
    lambda: Response(Model(six), (six.load.force, *six.load.tipping_moments)),
    lambda: WebbedModel(six, 1).solve(),
    lambda: WebbedModel(six, 2).solve(),
    repeats=ROUNDS,
)

rng = np.random.default_rng(0)
table = {
    "case": np.arange(CASES),
    "force": rng.uniform(-3000, 9000, CASES),
    "moment_x": rng.normal(0, 60000, CASES),
    "moment_y": rng.normal(0, 10000, CASES),
    "shear_y": rng.normal(0, 3000, CASES),
}
tight = tee([16], 3, preload=4000)
snug_one, snug_all, tight_one, tight_all = seconds(
    lambda: check(six, allowables=ALLOWABLES),
    lambda: check(six, table, ALLOWABLES),
    lambda: check(tight, allowables=ALLOWABLES),
    lambda: check(tight, table, ALLOWABLES),
    repeats=ROUNDS,
)

publish(
    "flexible_fitting",
    [
        Figure(
            "Speed on a six-bolt tee, over the 3-D finite elements at equal accuracy",
            fine / ours,
            "at least",
            20,
            "One load, from the input to the result. Ours includes the second mesh that estimates its error; with one "
            f"mesh each, the ratio is {fine / one_mesh:.0f}. The aim is 100. The 3-D mesh is level 2, the coarsest "
            "whose stiffness is about as accurate as ours; its fastener loads are more accurate than ours. Level 1 is "
            "too stiff, but its loads are as accurate as ours, so for the loads alone the ratio is "
            f"{coarse / ours:.1f}.",
        ),
        Figure(
            "200 load cases with margins, over one case, without preload",
            snug_all / snug_one,
            "at most",
            10,
            "The same tee, with random forces, moments and shears.",
        ),
        Figure(
            "200 load cases with margins, over one case, with preload",
            tight_all / tight_one,
            "at most",
            10,
            "Six modes are then each found by a search on the load, in every case.",
        ),
        Figure("Peak memory for 32 fasteners, MB", memory, "at most", 2000, "The whole process's resident size."),
    ],
)
