"""Stress concentration factors through the thickness of a 100 degree countersunk hole in a wide plate.

They are Shivakumar and Newman's fits to 3-D finite elements (NASA TP-3192), which we have second-hand. A place on
the hole's wall is given by Z, which runs from -1 at the shank's face, through 0 where the cone begins, to 1 at the
head's face. Between the tabulated depths we interpolate at equal Z, so that the corner stays the corner.
"""

from functools import cache

import numpy as np
from numpy.polynomial.polynomial import polypow
from numpy.typing import ArrayLike

from jointcalc._paths import data_rows
from jointcalc.arrays import broadcast, refuse

RADIUS_OVER_THICKNESS = (0.25, 2.5)  # the range of the fits
PLACES = np.linspace(-1, 1, 17)  # the values of Z that the solver tries
_SHANKS = np.array([0, 0.25, 0.5, 0.75, 1])  # the tabulated b/t: the straight part over the thickness
_LOADS = ("tension", "bending")


def kt_countersunk(
    radius_over_thickness: ArrayLike, depth_over_thickness: ArrayLike, height_over_thickness: ArrayLike
) -> tuple[np.ndarray, np.ndarray]:
    """The factors for tension and for bending at one place on the wall of a countersunk hole: NASA TP-3192.

    The height is measured from the face that is not countersunk. The first factor is over the remote stress. The
    second is over the bending stress on that face, so it turns negative towards the head. The fits are for a wide
    plate, with r/t from 0.25 to 2.5.

    >>> [round(float(k), 2) for k in kt_countersunk(1, 0.5, 0)]
    [2.73, 2.01]
    """
    named = {
        "radius_over_thickness": radius_over_thickness,
        "depth_over_thickness": depth_over_thickness,
        "height_over_thickness": height_over_thickness,
    }
    r, depth, height = arrays = broadcast(named)
    for field, x, (low, high) in zip(named, arrays, [RADIUS_OVER_THICKNESS, (0, 1), (0, 1)], strict=True):
        refuse(field, (x < low) | (x > high), x, f"must lie between {low:g} and {high:g}")
    shank = 1 - depth
    part = np.where(height < shank, shank, depth)
    Z = np.divide(height - shank, part, out=np.zeros(r.shape), where=part > 0)
    tension, bending = factors(r, shank, Z)
    return tension, bending


def height_of(Z: np.ndarray, shank: np.ndarray) -> np.ndarray:
    """The distance of a place from the shank's face, over the thickness."""
    return shank + Z * np.where(Z < 0, shank, 1 - shank)


def factors(r: np.ndarray, shank: np.ndarray, Z: np.ndarray) -> np.ndarray:
    """The factors for tension and bending, [load, ...], at r/t, b/t and Z, which broadcast together."""
    weights = np.maximum(1 - np.abs(shank[..., None] - _SHANKS) / 0.25, 0)  # linear between neighbouring depths
    fits = _fits()
    r_powers = r[..., None] ** np.arange(fits.shape[-2])
    Z_powers = Z[..., None] ** np.arange(fits.shape[-1])
    in_Z = np.einsum("...b,...i,plbij->...plj", weights, r_powers, fits)
    in_shank, in_cone = np.einsum("...plj,...j->pl...", in_Z, Z_powers)
    return np.where(Z < 0, in_shank, in_cone)


@cache
def _fits() -> np.ndarray:
    """The coefficients, [shank or cone, load, b/t, power of r/t, power of Z]. Bending is positive at Z = -1."""
    fits = np.zeros((2, len(_LOADS), _SHANKS.size, 4, 9))
    for row in data_rows("tp3192/countersunk_coefficients"):
        load, shank, part, i, j, c = row.values()
        fits[int(part != "shank"), _LOADS.index(load), _SHANKS.tolist().index(float(shank)), int(i), int(j)] = float(c)

    # A knife edge's shank has shrunk to the start of its cone
    fits[0, :, 0, :, 0] = fits[1, :, 0, :, 0]

    # A straight hole is fitted in 2z/t, which is 2Z + 1 here, and its cone has shrunk to the head's face
    for row in data_rows("tp3192/straight_hole_coefficients"):
        load, i, j, c = row.values()
        if load in _LOADS:
            in_Z = float(c) * np.asarray(polypow([1, 2], int(j)), dtype=float)
            fits[0, _LOADS.index(load), -1, int(i), : in_Z.size] += in_Z
    fits[1, :, -1, :, 0] = fits[0, :, -1, :, 0]

    fits[:, _LOADS.index("bending")] *= -1
    return fits
