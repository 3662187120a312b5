"""The lognormal fragility curve."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import TYPE_CHECKING, overload

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from hazards.intensity import IntensityMeasure, check_measure
from woodframe import _checks, _display
from woodframe._checks import Array

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

SIMULATED_NOTE = "from simulated records"


def lognormal_probability(
    level: ArrayLike, median: float | Array, dispersion: float | Array
) -> float | Array:
    with np.errstate(divide="ignore"):
        scores = np.log(_checks.array("level", level, at_least=0) / median) / dispersion
    return _checks.float_or_array(special.ndtr(scores))


def observed_points(levels: Array, runs: Array, failures: Array) -> tuple[Array, Array]:
    """The levels that have runs, and the fraction that failed at each."""
    return levels[runs > 0], failures[runs > 0] / runs[runs > 0]


@dataclass(frozen=True, kw_only=True, repr=False)
class LognormalFragility:
    """The probability of failure at a given intensity. Call it with a level to get that probability.

    Attributes:
        median: The level at which the probability is one half, in SI.
        dispersion: The standard deviation of the logarithm of the capacity.
        intensity: What the levels measure.
        simulated: True if it was fitted to runs under simulated records.
    """

    median: float
    dispersion: float
    intensity: IntensityMeasure
    simulated: bool = False
    _observed: tuple[Array, Array] | None = field(default=None, compare=False)  # levels, fractions failed

    def __post_init__(self) -> None:
        _checks.number_field(self, "median", above=0)
        _checks.number_field(self, "dispersion", above=0, at_most=10, hint="It has no unit: 40% is 0.4.")
        check_measure("LognormalFragility.intensity", self.intensity)

    @overload
    def __call__(self, level: float) -> float: ...
    @overload
    def __call__(self, level: ArrayLike) -> Array: ...
    def __call__(self, level: ArrayLike) -> float | Array:
        return lognormal_probability(level, self.median, self.dispersion)

    def __repr__(self) -> str:
        return (
            f"<LognormalFragility in {self.intensity}: median {self.intensity.describe(self.median)}, "
            f"dispersion {self.dispersion:.3f}{f', {SIMULATED_NOTE}' if self.simulated else ''}>"
        )

    def plot(
        self, ax: Axes | None = None, *, label: str | None = None, units: _display.UnitSystem = "SI"
    ) -> Axes:
        """The curve, with the points that it was fitted to."""
        unit = self.intensity.unit(units)
        ax = _display.axes(ax, xlabel=unit.label(str(self.intensity)), ylabel="Probability of failure")
        highest = (
            self.median * np.exp(2.5 * self.dispersion) if self._observed is None else self._observed[0].max()
        )
        levels = np.linspace(0, highest, 300)
        (line,) = ax.plot(levels / unit.size, self(levels), label=label and _display.plot_text(label))
        if self._observed is not None:
            ax.plot(self._observed[0] / unit.size, self._observed[1], ".", color=line.get_color(), alpha=0.6)
        if self.simulated:
            ax.set_title(SIMULATED_NOTE.capitalize(), loc="right", fontsize="small")
        return ax

    def to_frame(self, *, units: _display.UnitSystem = "SI") -> DataFrame:
        """One row, of the parameters."""
        unit = self.intensity.unit(units)
        return _display.frame(
            {
                "intensity": [str(self.intensity)],
                unit.label("median"): self.median / unit.size,
                "dispersion": self.dispersion,
                "simulated": self.simulated,
            }
        )
