import numpy as np
import pytest

from jointcalc.errors import InputError
from jointcalc.materials import Isotropic, Laminate, Orthotropic, strain_rotation

PLY = {"E1": 140e3, "E2": 10e3, "G12": 5e3, "nu12": 0.3, "alpha1": -0.5e-6, "alpha2": 28e-6}


def test_compliance_gives_back_the_engineering_constants():
    a = np.linalg.inv(Orthotropic(Ex=99e3, Ey=35e3, Gxy=8e3, nu_xy=0.24).stiffness())
    assert [1 / a[0, 0], 1 / a[1, 1], 1 / a[2, 2], -a[0, 1] / a[0, 0]] == pytest.approx([99e3, 35e3, 8e3, 0.24])


@pytest.mark.parametrize("angle", [0, 20, 45, 90, 130])
def test_one_ply_off_its_axis(angle):
    c, s = np.cos(np.radians(angle)), np.sin(np.radians(angle))
    ply = Laminate(**PLY, layup=[angle])
    softness = c**4 / 140e3 + (1 / 5e3 - 0.6 / 140e3) * c**2 * s**2 + s**4 / 10e3
    assert np.linalg.inv(ply.stiffness())[0, 0] == pytest.approx(softness)
    expansion = [-0.5 * c**2 + 28 * s**2, -0.5 * s**2 + 28 * c**2, -57 * c * s]
    assert 1e6 * ply.expansion() == pytest.approx(expansion, abs=1e-9)


@pytest.mark.parametrize("layup", [(0, 45, -45, 90), (10, 70, 130)])
def test_a_quasi_isotropic_laminate_has_the_invariants_of_its_ply(layup):
    d = 1 - 0.3**2 * 10 / 140
    Q11, Q22, Q12, Q66 = 140e3 / d, 10e3 / d, 3e3 / d, 5e3
    U1, U4 = (3 * Q11 + 3 * Q22 + 2 * Q12 + 4 * Q66) / 8, (Q11 + Q22 + 6 * Q12 - 4 * Q66) / 8
    laminate = Laminate(**PLY, layup=layup + layup[::-1])
    assert laminate.stiffness() == pytest.approx(Isotropic(E=U1 - U4**2 / U1, nu=U4 / U1).stiffness(), abs=1e-6)
    alpha = ((Q11 + Q12) * -0.5e-6 + (Q22 + Q12) * 28e-6) / (Q11 + Q22 + 2 * Q12)
    assert laminate.expansion() == pytest.approx([alpha, alpha, 0], abs=1e-15)


def test_the_plies_of_a_free_hot_laminate_balance_each_other():
    laminate = Laminate(**PLY, layup=(0, 30, 90, 90, 30, 0))
    stresses = laminate.ply_stresses(100 * laminate.expansion(), 100)
    assert np.abs(stresses).max() > 10
    assert np.einsum("pi,pij->j", stresses, strain_rotation(laminate.layup)) == pytest.approx([0, 0, 0], abs=1e-9)


@pytest.mark.parametrize(("layup", "coupled"), [((0, 90), True), ((45, -45, 45, -45), True), ((0, 90, 180), False)])
def test_coupling(layup, coupled):
    assert Laminate(**PLY, layup=layup).is_coupled() == coupled


def test_impossible_or_missing_constants_are_named():
    with pytest.raises(InputError, match=r"^nu_xy: .* no positive stiffness"):
        Orthotropic(Ex=10, Ey=100, Gxy=5, nu_xy=0.4)
    with pytest.raises(InputError, match=r"^alpha: is missing"):
        Isotropic(E=1, nu=0.3).expansion()
