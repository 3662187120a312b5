"""The ten-parameter (CUREE, modified Stewart) force-displacement law of a nail or a wall."""

from __future__ import annotations

import math
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from woodframe import _checks, _display
from woodframe._checks import Array
from woodframe.errors import InputError, warn
from woodframe.protocols import curee_protocol, subdivide

if TYPE_CHECKING:
    from matplotlib.axes import Axes


@dataclass(frozen=True, kw_only=True)
class Hysteresis:
    """A pinched, degrading spring, the same in both directions.

    Attributes:
        k0: Initial stiffness, N/m.
        r1: Slope of the envelope's asymptote, over k0.
        r2: Slope after the peak, over k0. Negative.
        r3: Unloading slope, over k0.
        r4: Pinching slope, over k0.
        f0: Force at which the asymptote crosses zero displacement, N.
        fi: Force at which the pinching line crosses zero displacement, N.
        du: Displacement at the peak force, m.
        alpha: Exponent of the loss of reloading stiffness.
        beta: Reloading aims at this multiple of the last displacement on the envelope.
    """

    k0: float
    r1: float
    r2: float
    r3: float
    r4: float
    f0: float
    fi: float
    du: float
    alpha: float
    beta: float

    def __post_init__(self) -> None:
        for name in ("k0", "r3", "f0", "du"):
            _checks.number_field(self, name, above=0)
        for name in ("r4", "fi", "alpha"):
            _checks.number_field(self, name, at_least=0)
        _checks.number_field(self, "r1", at_most=0.5, hint="Beyond that the envelope stiffens as it loads.")
        _checks.number_field(self, "r2", below=0, hint="It is the descending slope after the peak.")
        _checks.number_field(self, "beta", at_least=1, hint="Below 1 the spring would gain strength.")
        self._check_shape()
        if self.du > 1:
            warn(f"Hysteresis.du is {self.du:g} m. If that is millimetres, write {self.du:g} * mm.")

    def _check_shape(self) -> None:
        ductility = self.k0 * self.du / self.f0
        slope_at_du = self.r1 + (1 - self.r1 + self.r1 * ductility) * math.exp(-ductility)
        if slope_at_du < 0:
            raise InputError(f"Hysteresis.r1 = {self.r1:g} makes the envelope fall before du. Raise r1.")
        pinching_at_du = self.fi + self.r4 * self.k0 * self.du
        if pinching_at_du >= self.peak_force * (1 - 1e-9):
            raise InputError(
                f"Hysteresis: the pinching force at du, fi + r4 k0 du = {pinching_at_du:.6g} N, must be "
                f"below the peak force, {self.peak_force:.6g} N, or OpenSees' SAWS material never returns. "
                "Lower r4 or fi, and check that k0, f0, fi and du are in N and m."
            )
        secant = self.r4 + self.fi / (self.k0 * self.pinching_onset) if self.fi else 1.0
        hint = "Softer unloading would give back more energy than loading took."
        _checks.number_field(self, "r3", at_least=secant, hint=hint)

    @property
    def peak_force(self) -> float:
        """The envelope's force at du (Fu), N."""
        return self._rising_force(self.du)

    @property
    def failure_displacement(self) -> float:
        """Where the descending branch reaches zero force, m."""
        return self.du - self.peak_force / (self.r2 * self.k0)

    @property
    def saws_cutoff(self) -> float:
        """The displacement beyond which OpenSees' SAWS material carries no force for good, m."""
        meets_pinching = (self.peak_force + self.fi - self.r2 * self.k0 * self.du) / (
            self.k0 * (self.r4 - self.r2)
        )
        return min(self.failure_displacement, meets_pinching)

    @cached_property
    def pinching_onset(self) -> float:
        """Where the envelope meets the pinching line, m. First loading is elastic to 1.05 times this."""
        from scipy.optimize import brentq

        def gap(displacement: float) -> float:
            return self._rising_force(displacement) - self.fi - self.r4 * self.k0 * displacement

        return float(brentq(gap, 0, self.du, xtol=1e-300, rtol=1e-14, maxiter=2000))

    def _rising_force(self, displacement: float) -> float:
        return -(self.f0 + self.r1 * self.k0 * displacement) * math.expm1(-self.k0 * displacement / self.f0)

    def forces(self, displacements: ArrayLike) -> Array:
        """The force at each point of a displacement history that starts from rest, N.

        The spring moves straight from one point to the next, so the turning points alone are enough.
        """
        from woodframe.engines.fast import law

        return law.force_history(self, _checks.series("displacements", displacements, min_size=0))

    def plot(self, ax: Axes | None = None, *, units: _display.UnitSystem = "SI") -> Axes:
        """The loops under the CUREE protocol."""
        length, force = _display.unit_of("displacement", units), _display.unit_of("force", units)
        ax = _display.axes(ax, xlabel=length.label("Displacement"), ylabel=force.label("Force"))
        path = subdivide(curee_protocol(self.du, largest=1.5), self.du / 200)
        path = np.append(0.0, path)
        ax.plot(path / length.size, self.forces(path) / force.size, linewidth=0.8)
        return ax
