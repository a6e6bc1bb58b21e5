"""Lekhnitskii's hole in an infinite plate, under a far stress and a cosine bearing pressure."""

import numpy as np
from numpy.typing import ArrayLike

from jointcalc.errors import InputError
from jointcalc.inputs import Input, Length
from jointcalc.materials import Material, flat_stiffness, vectors, warn_if_unsymmetric
from jointcalc.multi_bolt.potentials import Potentials

# The half cosine has kinks, so its series converges slowly on the hole's edge. This many even harmonics
# leave 0.2 % of the peak pressure at the kinks, and far less anywhere else.
_EVEN_HARMONICS = 160


class _Plate(Input):
    material: Material
    diameter: Length
    thickness: Length


def single_hole_stress(
    material: Material,
    points: ArrayLike,
    *,
    diameter: float,
    thickness: float,
    bearing: ArrayLike = (0.0, 0.0),
    far_stress: ArrayLike = (0.0, 0.0, 0.0),
) -> np.ndarray:
    """(sigma_x, sigma_y, tau_xy) at points (x, y) near a hole at the origin, for many load cases at once.

    ``bearing`` is the bolt's force (x, y) on the plate, shaped (..., 2). It is assumed to act as the pressure
    4 P cos(theta - alpha) / (pi D t) on the half of the hole that it faces, and is reacted at infinity, half
    in tension behind the bolt and half in compression ahead. ``far_stress``, shaped (..., 3), is added far
    away. The two broadcast together, and the result has the shape (*cases, *points, 3).

    The plate has no edges, and the pressure is assumed: `solve` gives up both simplifications.
    An unsymmetric lay-up raises a `RangeWarning`.

    Kirsch's factor of three:

    >>> metal = {"E": 70e3, "nu": 0.3}
    >>> stress = single_hole_stress(metal, (0, 3), diameter=6, thickness=2, far_stress=(100, 0, 0))
    >>> round(float(stress[0]), 4)
    300.0
    """
    plate = _Plate(material=material, diameter=diameter, thickness=thickness)
    xy = vectors("points", points, "x", "y")
    force = vectors("bearing", bearing, "x", "y")
    far = vectors("far_stress", far_stress, "sigma_x", "sigma_y", "tau_xy")
    warn_if_unsymmetric(plate.material)
    z = xy.reshape(-1, 2) @ (1, 1j) / (plate.diameter / 2)
    if (np.abs(z) < 1 - 1e-6).any():
        raise InputError("points", "must not lie inside the hole")
    try:
        cases = np.broadcast_shapes(force.shape[:-1], far.shape[:-1])
    except ValueError:
        raise InputError("far_stress", f"has {far.shape[:-1]} cases, but bearing has {force.shape[:-1]}") from None

    potentials = Potentials(flat_stiffness(plate.material))
    xi, slope = potentials.circle(z)
    n = np.arange(1, 2 * _EVEN_HARMONICS + 2 if force.any() else 2)
    powers = np.cumprod(np.broadcast_to(1 / xi, (len(n), *xi.shape)), axis=0) * slope

    def stresses(slopes: np.ndarray) -> np.ndarray:
        return (slopes.reshape(-1, 2) @ potentials.to_stress.T).reshape(*slopes.shape[:-2], 3 * len(z))

    # The complex stress from a traction (1, i) or (1, -i) times exp(-i n theta) on the hole
    plus, minus = (stresses(-powers * (potentials.from_traction @ (1, sign * 1j))) for sign in (1, -1))

    # An open hole: put on it the traction that cancels the far stress, Re((sx + i txy, txy + i sy) exp(-i theta)).
    along_x, along_y = (plus[0] + minus[0]) / 2, (plus[0] - minus[0]) / 2j
    open_hole = np.tile(np.eye(3), len(z)) + np.array([along_x, 1j * along_y, 1j * along_x + along_y]).real
    stress = np.broadcast_to(far, (*cases, 3)).reshape(-1, 3) @ open_hole

    if force.any():
        # cos(phi) on half the circle is 1/pi + cos(phi)/2 + the sum over even k of c_k cos(k phi).
        # A pressure Re(c exp(-i k theta)) is the traction (1, i) c/2 in harmonic k + 1 and (1, -i) c/2 in k - 1.
        k = np.arange(2, 2 * _EVEN_HARMONICS + 1, 2)
        even = (plus[k] + minus[k - 2]) / 2 * (2 / np.pi * (-1.0) ** (k // 2) / (1 - k**2))[:, None]
        log = stresses(slope * potentials.force_pairs[:, None]).real
        first = (plus[1] / 2 + np.pi * (log[0] - 1j * log[1])) / 2
        load = np.broadcast_to(force, (*cases, 2)).reshape(-1, 2) @ (1, 1j)
        peak, turn = 4 * np.abs(load) / (np.pi * plate.diameter * plate.thickness), np.exp(1j * np.angle(load))
        phases = np.cumprod(np.broadcast_to(turn[:, None] ** 2, (len(load), len(k))), axis=1)
        amplitudes = peak[:, None] * np.column_stack([np.ones_like(turn), turn, phases])
        fields = np.vstack([plus[0] / np.pi, first, even])
        stress += amplitudes.view(float) @ np.stack([fields.real, -fields.imag], axis=1).reshape(-1, 3 * len(z))
    return stress.reshape(*cases, *xy.shape[:-1], 3)
