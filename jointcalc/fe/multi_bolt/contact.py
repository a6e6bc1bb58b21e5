"""Join the condensed plates by their bolts, and find the nodes in contact."""

from typing import NamedTuple

import numpy as np
from scipy.linalg import block_diag, cho_factor, cho_solve

from jointcalc.errors import ConvergenceError
from jointcalc.fe.multi_bolt.plate import CondensedPlate
from jointcalc.materials import flat_stiffness
from jointcalc.multi_bolt.inputs import Bolt, Joint

_BOLD_STEPS = 20  # in which every wrong node changes at once


class _State(NamedTuple):
    forces: np.ndarray  # (plate, node)
    gaps: np.ndarray
    q: np.ndarray  # the bolts' deflections, then the loose plates' rigid movements
    facing: np.ndarray  # where each preclosed gap is shut, as x + iy
    faced: bool  # whether those directions are the forces'


def _beam(bolt: Bolt, thicknesses: list[float]) -> np.ndarray:
    """A bolt's stiffness, by the unit-load method on a cantilever whose far end is then kept from turning."""
    assert bolt.material is not None
    E, area = bolt.material.E, np.pi * bolt.diameter**2 / 4
    EI, shear = E * area * bolt.diameter**2 / 16, 5 / 6 * area * E / (2 + 2 * bolt.material.nu)
    x = np.array(
        [sum(thicknesses[:i]) + thicknesses[i] / 2 for i in range(1, len(thicknesses) - 1)] + [sum(thicknesses)]
    )
    near, far, tip_turn = np.minimum.outer(x, x), np.maximum.outer(x, x), x**2 / (2 * EI)
    flexibility = near**2 * (3 * far - near) / (6 * EI) + near / shear - np.outer(tip_turn, tip_turn) * EI / x[-1]
    relative = np.column_stack([-np.ones(len(x)), np.eye(len(x))])
    return relative.T @ np.linalg.solve(flexibility, relative)


class Assembly:
    """The contact problem. Its other unknowns are the bolts' deflections and the loose plates' rigid movements."""

    def __init__(self, joint: Joint, plates: list[CondensedPlate]) -> None:
        self.joint, self.plates = joint, plates
        count, bolts = len(plates), len(joint.bolts)
        self.radial = np.concatenate([plate.normals for plate in plates]) @ (1, 1j)  # (hole of any plate, node)
        self.spreads = [block_diag(*plate.normals) for plate in plates]  # from each hole's slip to each node's gap
        clearance = np.array([bolt.radial_clearance for bolt in joint.bolts])

        columns, blocks, loads = [np.zeros((count, bolts, 2, 0))], [np.zeros((0, 0))], [np.zeros(0)]
        for i, bolt in enumerate(joint.bolts):
            if not bolt.fixed:
                flexible = bolt.material is not None and count > 1
                beam = _beam(bolt, [plate.thickness for plate in joint.plates]) if flexible else np.zeros((1, 1))
                columns.append(np.zeros((count, bolts, 2, 2 * len(beam))))
                columns[-1][:, i] = -np.eye(2 * len(beam)).reshape(len(beam), 2, -1)
                blocks.append(np.kron(beam, np.eye(2)))
                loads.append(np.zeros(2 * len(beam)))
        self.deflect = -np.concatenate(columns, axis=3)
        centres = np.array([(bolt.x, bolt.y) for bolt in joint.bolts])
        for i, plate in enumerate(plates):
            if not plate.plate.held:
                arms = (np.vstack([centres, plate.nodes]) - centres.mean(axis=0)) / np.ptp(plate.nodes, axis=0).max()
                rigid = np.dstack([np.tile(np.eye(2), (len(arms), 1, 1)), arms[:, ::-1] * (-1, 1)])
                columns.append(np.zeros((count, bolts, 2, 3)))
                columns[-1][i] = rigid[:bolts]
                blocks.append(np.zeros((3, 3)))
                loads.append(np.tensordot(plate.loads, rigid[bolts:], 2))
        self.load = np.concatenate(loads)
        self.slip = np.concatenate(columns, axis=3).reshape(2 * count * bolts, len(self.load))
        self.scale = min(plate.thickness * flat_stiffness(plate.material).max() for plate in joint.plates)
        self.beams = block_diag(*blocks) + 1e-9 * self.scale * np.eye(len(self.load))  # weak springs hold loose parts
        self.shape, self.full = (count, bolts, self.radial.shape[1]), joint.contact == "full"
        self.initial = np.array([plate.opening + np.repeat(clearance, self.shape[2]) for plate in plates])
        self.tight = np.repeat(clearance < 0, self.shape[2])  # an interference starts in touch all round
        self.closing = np.tile(np.maximum(clearance, 0), count) * (joint.clearance_law == "preclosed")
        self.small = 1e-8 * max(np.abs(self.initial).max(), np.abs(self.load).max(initial=0) / self.scale)  # a length
        self._woken = np.zeros(count * bolts, int)
        self._known: dict[tuple[int, bytes], np.ndarray] = {}

    def _respond(self, plate: CondensedPlate, active: np.ndarray, gap: np.ndarray, spread: np.ndarray) -> np.ndarray:
        """Nodal forces with these nodes in contact: for the initial gap, and for a unit slip of each hole."""
        key = (id(plate), active.tobytes())
        if key not in self._known:
            if len(self._known) > 2 * len(self.plates):
                del self._known[next(iter(self._known))]
            on, forces = np.flatnonzero(active), np.zeros((len(gap), 1 + spread.shape[1]))
            factor = cho_factor(plate.compliance[np.ix_(on, on)], overwrite_a=True, check_finite=False)
            forces[on] = -cho_solve(factor, np.column_stack([gap[on], spread[on]]), check_finite=False)
            self._known[key] = forces
        return self._known[key]

    def solve(self, guess: np.ndarray | None = None) -> tuple[np.ndarray, np.ndarray]:
        """Nodal contact forces, shaped (plate, bolt, node), and the bolts' deflections. ``guess`` is such forces."""
        active = np.resize((np.arange(self.shape[2]) % 2 == 0) | self.full, self.initial.shape)
        if guess is not None:
            facing = np.exp(1j * np.angle((guess.reshape(self.radial.shape) * self.radial).sum(axis=1)))
            return self._iterate(guess.reshape(active.shape) > 0, facing)
        force = self._resultants(self._linear(active, np.zeros(len(self.closing), complex), sweeps=0))
        if not self.full:  # start from the half of each hole that faces its force
            active = (self._outward(force).reshape(active.shape) > 0) | self.tight
        return self._iterate(active, np.exp(1j * np.angle(force)))

    def _iterate(self, active: np.ndarray, facing: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        for step in range(300):
            state = self._linear(active, facing, sweeps=40)
            if step >= _BOLD_STEPS:
                faced = state.faced
                state, active = self._settle(active, state.facing)
                state = state._replace(faced=faced)
            facing, gaps = self._wake(state)
            force = self._resultants(state)
            backwards = ((force * facing.conj()).real < -self.small * self.scale) & (self.closing > 0)
            backwards &= ~self._pulling(state).reshape(len(force), -1).any(axis=1)
            facing = np.where(backwards, np.exp(1j * np.angle(force)), facing)
            release, take = self._pulling(state), ~active & (gaps < -self.small)
            if state.faced and not (backwards.any() or release.any() or take.any()):
                forces = np.where(np.abs(state.forces) < self.small * self.scale, 0, state.forces)
                return forces.reshape(self.shape), self.deflect @ state.q[: self.deflect.shape[3]]
            if step < _BOLD_STEPS:
                active = active & ~release | take
        raise ConvergenceError("the finite element contact did not settle; try more segments")

    def _settle(self, active: np.ndarray, facing: np.ndarray) -> tuple[_State, np.ndarray]:
        """Release nodes until none pulls, then take in the deepest. If that gains nothing, go node by node."""
        forces, seen, slowly, last = np.zeros(active.shape), set(), False, np.inf
        for _ in range(2000):
            state = self._linear(active, facing, sweeps=0)
            if (release := self._pulling(state)).any():
                if slowly:
                    way = np.divide(forces, forces - state.forces, out=np.ones(active.shape), where=release)
                    forces = np.maximum(forces + way.min() * (state.forces - forces), 0)
                    release &= way == way.min()
                active = active & ~release
            elif (depth := np.where(active, 0, -state.gaps)).max() > self.small:
                closing = (self.closing * facing.conj() * self._resultants(state)).real.sum()
                energy = (state.forces * self.initial).sum() - closing + self.load @ state.q  # complementary, doubled
                again = active.tobytes() in seen
                slowly, last = slowly or again or energy >= last, energy
                seen.add(active.tobytes())
                depth = depth.reshape(self.shape)
                deep = (
                    depth == depth.max() if again else depth > 0.7 * depth.max(axis=2, keepdims=True) + self.small / 4
                )
                forces, active = np.maximum(state.forces, 0), active | deep.reshape(active.shape)
            else:
                return state, active
        raise ConvergenceError("the finite element contact did not settle")

    def _outward(self, vectors: np.ndarray) -> np.ndarray:
        """The radial part, at each node, of one vector a hole."""
        return (vectors.conj()[:, None] * self.radial).real

    def _resultants(self, state: _State) -> np.ndarray:
        return (state.forces.reshape(self.radial.shape) * self.radial).sum(axis=1)

    def _pulling(self, state: _State) -> np.ndarray:
        return (state.forces < -1e-4 * self.small * self.scale) & (not self.full)

    def _linear(self, active: np.ndarray, facing: np.ndarray, sweeps: int) -> _State:
        """The state with these nodes in contact, after turning the preclosed gaps to their forces ``sweeps`` times."""
        responses = [self._respond(*part) for part in zip(self.plates, active, self.initial, self.spreads, strict=True)]
        resultants = [spread.T @ response for spread, response in zip(self.spreads, responses, strict=True)]
        free, K = np.concatenate([r[:, 0] for r in resultants]), -block_diag(*(r[:, 1:] for r in resultants))
        right = np.column_stack([self.load + self.slip.T @ free, self.slip.T @ K])
        moves = np.linalg.solve(self.beams + self.slip.T @ K @ self.slip, right)
        free, feedback = free - K @ self.slip @ moves[:, 0], K - K @ self.slip @ moves[:, 1:]

        d, faced, start = self.closing, True, facing
        for _ in range(sweeps if d.any() else 0):
            force = (free + feedback @ (d * facing).view(float)).view(complex)
            bearing = (np.abs(force) > self.small * self.scale) & (self.full | ((force * facing.conj()).real >= 0))
            turn = np.angle(force * facing.conj()) * bearing
            facing, before = facing * np.exp(1j * np.clip(turn, -0.05, 0.05)), facing
            if faced := bool(np.abs(force * (facing - before))[d > 0].max() <= 1e-5 * np.abs(force).max()):
                break
            if np.abs(facing - start)[d > 0].max() > 0.1:  # other nodes will touch by now
                break
        closed = (d * facing).view(float)
        q = moves[:, 0] + moves[:, 1:] @ closed
        shifts = (self.slip @ q - closed).reshape(len(self.plates), -1)
        forces = np.array([r[:, 0] + r[:, 1:] @ shift for r, shift in zip(responses, shifts, strict=True)])
        opened = [plate.compliance @ f for plate, f in zip(self.plates, forces, strict=True)]
        slid = self._outward(shifts.ravel().view(complex)).reshape(forces.shape)
        return _State(forces, self.initial + slid + opened, q, facing, faced)

    def _wake(self, state: _State) -> tuple[np.ndarray, np.ndarray]:
        """Put an idle, preclosed bolt in touch wherever that would make it bear."""
        d = self.closing[:, None]
        gaps, forces = state.gaps.reshape(len(d), -1), state.forces.reshape(len(d), -1)
        idle = (forces.sum(axis=1) < self.small * self.scale) & (gaps.min(axis=1) >= -self.small) & (d[:, 0] > 0)
        if self.full or not idle.any():
            return state.facing, state.gaps
        fitted = gaps - d * (1 - self._outward(state.facing))
        adrift = idle.reshape(self.shape[:2]).all(axis=0) & [not bolt.fixed for bolt in self.joint.bolts]
        around = np.angle(np.roll(self.radial, -1, axis=1) / np.roll(self.radial, 1, axis=1)) / (2 * np.pi)
        offset = (fitted * self.radial * around).sum(axis=1).reshape(self.shape[:2]).mean(axis=0) * adrift
        centred = fitted - self._outward(np.tile(offset, self.shape[0]))
        idle &= (centred.min(axis=1) < -self.small) & (self._woken < 30)
        self._woken += idle
        facing = np.where(idle, self.radial[range(len(d)), centred.argmin(axis=1)], state.facing)
        return facing, (fitted + d * (1 - self._outward(facing))).reshape(state.gaps.shape)
