"""The scheme as matrices, for those who study it."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

from ._data import Reals

if TYPE_CHECKING:
    from scipy.sparse import csr_matrix


@dataclass(frozen=True, eq=False)
class Operator:
    """The scheme without data, as du/dt = rate @ u, where u is `coefficients.ravel()`.

    The energy is u @ mass @ u / 2, the bilinear form is -mass @ rate, and a step at degree 0 is
    1 + dt * rate. Absorbing sides count as open.
    """

    rate: csr_matrix
    mass: csr_matrix
    dt: float
    modes: int


@dataclass(frozen=True, eq=False)
class Weights:
    """What a stabilized cell of degree 0 shows on its faces: w = (1 - eta) u + eta Σ omega[i] w[i]."""

    eta: Reals
    """Unknowns × unknowns."""
    omega: Reals
    """Faces × unknowns × unknowns, in the order of `Mesh.faces`. They sum to the identity."""
