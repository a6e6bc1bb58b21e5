"""The T-stub as a beam with prying and preload: the hand method that the plate must agree with.

Half a tee is an Euler beam on a rigid base. The web pulls its root with F, and keeps it from turning. The fastener,
a spring k with preload P_0, stands b from the root, and the flange ends a beyond it. The prying force Q acts c beyond
the fastener: at the tip, or nearer if the flange lies flat from there on.
"""

from collections.abc import Callable
from functools import cache

import sympy as sp
from scipy.optimize import brentq

F, b, c, EI, k = sp.symbols("F b c EI k", positive=True)
P_0 = sp.Symbol("P_0", nonnegative=True)


@cache
def derived() -> tuple[sp.Expr, sp.Expr]:
    """The prying force, and the flange's slope where it acts, for a given c."""
    x, Q, slope = sp.symbols("x Q theta")  # x runs from the prying force towards the root
    bolt = F + Q
    moment = Q * x - bolt * sp.SingularityFunction(x, c, 1)
    turned = slope + sp.integrate(moment, x) / EI
    lifted = sp.integrate(turned, x)
    root_stays_square = sp.Eq(turned.subs(x, c + b), 0)
    fastener_stretches = sp.Eq(bolt, P_0 + k * lifted.subs(x, c))
    found = sp.solve([root_stays_square, fastener_stretches], [Q, slope])
    return sp.factor(found[Q]), sp.factor(found[slope])


@cache
def _functions() -> list[Callable[..., float]]:
    return [sp.lambdify((c, F, b, EI, k, P_0), expression) for expression in derived()]


def fastener_load(pull: float, a: float, b: float, rigidity: float, stiffness: float, preload: float = 0.0) -> float:
    """F + Q, for the pull F on one fastener and the rigidity EI of its strip of flange.

    With a = b and k = 6 EI / b³, the tip bears and Q = 2 F / 9:

    >>> round(fastener_load(9.0, a=1.0, b=1.0, rigidity=1.0, stiffness=6.0), 6)
    11.0
    """
    prying, slope = _functions()
    given = (pull, b, rigidity, stiffness, preload)
    reach = a
    if slope(a, *given) < 0:  # the flange would dip into the base short of its tip, so it lies flat there
        reach = brentq(slope, 1e-9 * a, a, args=given)
    return pull + max(prying(reach, *given), 0.0)
