"""The simulator behind the plants with memory."""

from dataclasses import dataclass

import numpy as np

from fdi_edu.core.errors import InputError
from fdi_edu.core.types import Matrix


@dataclass(frozen=True, eq=False)
class StateSpace:
    """Hakem, Pekpe and Cocquempot, eq. (1), with state q. It is linear if G is zero.

    q[k + 1] = A q[k] + G (q[k] ⊗ u[k]) + B u[k]
        y[k] = C q[k] + D u[k]
    """

    A: Matrix
    B: Matrix
    C: Matrix
    D: Matrix
    G: Matrix  # (states, states · inputs)

    def transitions(self, u: Matrix) -> Matrix:
        """Return A + G (I ⊗ u[k]) for each sample: what the state is multiplied by."""
        n_states, n_inputs = self.B.shape
        return self.A + np.einsum("abc,kc->kab", self.G.reshape(-1, n_states, n_inputs), u)

    def largest_gain(self, u: Matrix) -> float:
        """Return the most that one step stretches the state. Below 1, old states surely fade."""
        return float(np.linalg.norm(self.transitions(np.asarray(u)), 2, axis=(1, 2)).max())

    def states(self, u: Matrix) -> Matrix:
        """Return the state at each sample, starting from zero."""
        u = np.asarray(u, dtype=float)
        if u.ndim != 2 or u.shape[1] != self.B.shape[1] or not np.isfinite(u).all():
            raise InputError(f"The inputs must be {self.B.shape[1]} columns of finite numbers.")
        q, transitions, pushes = np.zeros((len(u), len(self.A))), self.transitions(u), u @ self.B.T
        with np.errstate(all="ignore"):
            for k in range(len(u) - 1):
                q[k + 1] = transitions[k] @ q[k] + pushes[k]
        if not (np.abs(q) <= 1e9 * np.abs(pushes).max()).all():
            raise InputError("The plant is unstable with these inputs. Use smaller ones.")
        return q

    def respond(self, u: Matrix) -> Matrix:
        """Return the noise-free outputs."""
        return self.states(u) @ self.C.T + np.asarray(u) @ self.D.T
