import numpy as np
import pytest

from jointcalc.errors import InputError, RangeWarning
from jointcalc.fe import multi_bolt as fe
from jointcalc.materials import Laminate
from jointcalc.multi_bolt import Joint, Plate, single_hole_stress, solve

PLY = {"E1": 140e3, "E2": 10e3, "G12": 5e3, "nu12": 0.3}
BOX = [(-12, -12), (12, -12), (12, 12), (-12, 12)]


def plies(code):
    return list(Laminate(**PLY, layup=code).layup)


def plate(layup="[45/0/-45/90]4s", ply_thickness=None, **more):
    material = PLY | {"layup": layup, "ply_thickness": ply_thickness}
    return Plate(name="skin", outline=BOX, material=material, **more)


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("[45/0/-45/90]4s", [45, 0, -45, 90] * 4 + [90, -45, 0, 45] * 4),
        ("[±45/0_2/90]s", [45, -45, 0, 0, 90, 90, 0, 0, -45, 45]),
        ("[+-45/0]2s", [45, -45, 0, 45, -45, 0, 0, -45, 45, 0, -45, 45]),
        ("[(45/0)2/90]s", [45, 0, 45, 0, 90, 90, 0, 45, 0, 45]),
        ("[0/90]T", [0, 90]),
        ("[0/90]", [0, 90]),
        ("[+/-45/∓30]2T", [45, -45, -30, 30] * 2),
        (" [ 0° , \u221222.5° ]_{S} ", [0, -22.5, -22.5, 0]),
        ("[(0/45)₂/90₂]", [0, 45, 0, 45, 90, 90]),
        ("[[0/90]s/45]T", [0, 90, 90, 0, 45]),
        *(
            (f"[0/45/{centre}]s", [0, 45, 90, 45, 0])
            for centre in ("90bar", "90\u0304", "9\u03050\u0305", "90\\", "90½")
        ),
        (r"[0/45/\overline{90}]_s", [0, 45, 90, 45, 0]),
        ("[0/45/90]os", [0, 45, 90, 45, 0]),
    ],
)
def test_a_code_is_read(code, expected):
    assert plies(code) == expected


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("[02/90]s", "one ply at 2°; for repeated plies write 0_2"),
        ("[0/902]s", "write 90_2"),
        ("[0/90bar]2s", r"\[0/90/0/90/0/90/0\], or not, \[0/0/90/0/0\]"),
        ("[0/90]s2", r"\[0/90/0/90/90/0/90/0\], or after it, \[0/90/90/0/0/90/90/0\]"),
        ("[(0/90)/(±45)]s", "one ply of fabric"),
        ("[50/40/10]", "percentages"),
        ("[0/22,5]s", "commas and slashes"),
        ("[0/90bar]", "needs s"),
        ("[0bar/90]s", "only the last"),
        ("[0/±45bar]s", "is one ply"),
        ("0/90s", "no brackets"),
        ("[0/90", "open bracket"),
        ("[0 2/90]s", "reads as far as"),
        ("[]", "reads as far as"),
        ("[0/90]0s", "no times"),
        ("[0_999999999999]s", "limit of 2000"),
        ("[" * 100, "deep"),
    ],
)
def test_a_doubtful_code_is_refused_with_its_reading(code, words):
    with pytest.raises(InputError, match=words) as error:
        plies(code)
    assert error.value.field == "layup"


def test_any_stack_written_as_a_symmetric_code_reads_back():
    rng = np.random.default_rng(0)
    for _ in range(50):
        angles, counts = rng.choice([0, 45, -45, 90, 22.5], 4), rng.integers(1, 4, 4)
        half = np.tile(np.repeat(angles, counts), repeats := rng.integers(1, 4)).tolist()
        code = "/".join(f"{angle:g}_{count}" for angle, count in zip(angles, counts, strict=True))
        assert plies(f"[{code}]{repeats}s") == half + half[::-1]


def test_the_thickness_follows_from_the_plies_or_is_checked():
    follows = plate(ply_thickness=0.184)
    assert follows.thickness == pytest.approx(5.888)
    assert follows.replace(material=follows.material.replace(layup="[0/90]s")).thickness == pytest.approx(0.736)
    assert plate(ply_thickness=0.184, thickness=5.89).thickness == 5.89
    with pytest.raises(InputError, match=r"thickness: is 5.7, but 32 plies of 0.184 make 5.888"):
        plate(ply_thickness=0.184, thickness=5.7)
    with pytest.raises(InputError, match="thickness: is missing"):
        plate()


def test_every_function_warns_of_an_unsymmetric_layup():
    skin = plate("[0_3/90]T", 0.5, edges=[{"between": BOX[1:3], "force": (1000, 0)}])
    joint = Joint(bolts=[{"x": 0, "y": 0, "diameter": 6, "fixed": True}], plates=[skin])
    series = solve(joint)
    assert series.to_dict()["ply_percentages"] == {"skin": {"0": 75, "±45": 0, "90": 25, "other": 0}}
    for result in (series, fe.solve(joint, 12, 0.8)):
        assert [(notice.code, notice.unsafe) for notice in result.warnings] == [("unsymmetric_layup", True)]
    with pytest.warns(RangeWarning, match="unsymmetric"):
        single_hole_stress(skin.material, (0, 3), diameter=6, thickness=2)
    with pytest.warns(RangeWarning, match="unsymmetric"):
        skin.material.ply_stresses([0.001, 0, 0])


@pytest.mark.parametrize("name", ["stiffness", "expansion"])
def test_the_constants_of_an_unsymmetric_layup_warn_their_caller_once(name):
    ply = {"E1": 140e3, "E2": 10e3, "G12": 5e3, "nu12": 0.3, "alpha1": -1e-6, "alpha2": 30e-6}
    with pytest.warns(RangeWarning, match="unsymmetric") as caught:
        held_flat = getattr(Laminate(**ply, layup="[0/90]T"), name)()
    assert [warning.filename for warning in caught] == [__file__]
    assert held_flat == pytest.approx(getattr(Laminate(**ply, layup="[0/90]s"), name)())
