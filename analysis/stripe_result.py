"""The runs of a stripe analysis, and the fragilities that follow from them."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from analysis.audit import Audit
from analysis.fitting import warn_if_median_outside
from analysis.fragility import SIMULATED_NOTE
from analysis.surface import FragilitySurface, StripeCounts
from analysis.surface_fit import fit_coefficients, loads_with_both_outcomes
from hazards import GroundSnow, RoofSnowFactors
from hazards.intensity import SeismicMeasure
from woodframe import Building, Status, _checks, _display
from woodframe._checks import Array
from woodframe.errors import InputError, warn
from woodframe.walls import Direction

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from pandas import DataFrame

Undecided = Literal["exclude", "fail", "survive"]

# FEMA 356's limits, as used by Lee (2004), section 5.7. They are always fitted first, so that surfaces
# asked for one at a time are in order too.
_STANDARD_LIMITS = (0.01, 0.02, 0.03)


@dataclass(frozen=True, kw_only=True, eq=False, repr=False)
class StripeResult:
    """Every run's peak drift and status, with what was asked for.

    Attributes:
        records: The records' names.
        simulated: Whether any record was simulated.
        peak_drift: Snow load by record by level. A lower bound where the status is not "ok".
        status: In the same shape.
        audit: The check against OpenSeesPy, or None if none was asked for or that was the engine.
    """

    building: Building
    intensity: SeismicMeasure
    levels: Array
    ground_snow: Array
    records: tuple[str, ...]
    direction: Direction
    snow_factors: RoofSnowFactors
    engine: str
    simulated: bool
    peak_drift: Array
    status: NDArray[np.object_]
    audit: Audit | None

    def fragility_surface(
        self, drift_limit: float, *, undecided: Undecided | None = None
    ) -> FragilitySurface:
        """The probability of reaching a drift, or collapsing, by maximum likelihood over all the runs.

        It does not cross the surfaces for 1%, 2% and 3%. For other limits that must not cross one another,
        use `fragility_surfaces`.

        Args:
            drift_limit: A ratio: 0.01 is 1%.
            undecided: What to do with runs that the solver gave up before the limit: "exclude" them, or have
                them "fail" or "survive". By default they are excluded, with a warning.
        """
        return self.fragility_surfaces([_checks.number("drift_limit", drift_limit)], undecided=undecided)[0]

    def fragility_surfaces(
        self, drift_limits: ArrayLike, *, undecided: Undecided | None = None
    ) -> list[FragilitySurface]:
        """A `fragility_surface` for each limit, none crossing another."""
        limits = _checks.series("drift_limits", drift_limits).tolist()
        for limit in limits:
            hint = "It is a ratio, 0.01 for 1%, and runs stop at the building's collapse_drift."
            _checks.number("drift_limit", limit, above=0, at_most=self.building.collapse_drift, hint=hint)
        if undecided is not None:
            _checks.choice("undecided", undecided, ("exclude", "fail", "survive"))

        fitted: dict[float, Array] = {}
        counts = {limit: self._counts(limit, undecided) for limit in (*_STANDARD_LIMITS, *sorted(limits))}
        for limit, count in counts.items():
            after = fitted.get(max((other for other in fitted if other < limit), default=0))
            before = fitted.get(min((other for other in fitted if other > limit), default=0))
            try:
                fitted[limit] = fit_coefficients(count, self.intensity, after=after, before=before)
            except InputError as error:
                if limit in limits:
                    raise InputError(f"For drift_limit={limit:g}, {error}") from None

        surfaces = [
            FragilitySurface(
                intensity=self.intensity,
                drift_limit=limit,
                simulated=self.simulated,
                _counts=counts[limit],
                _coefficients=fitted[limit],
            )
            for limit in limits
        ]
        for surface in surfaces:
            self._warn_of_gaps(surface, undecided)
        return surfaces

    def _counts(self, limit: float, undecided: Undecided | None) -> StripeCounts:
        failed = (self.peak_drift >= limit) | (self.status == Status.COLLAPSED)
        unknown = ~failed & (self.status != Status.OK)
        counted = ~unknown if undecided in (None, "exclude") else np.ones_like(unknown)
        if undecided == "fail":
            failed |= unknown
        roof_force_per_load = self.building.roof_area * self.snow_factors.roof_snow(1.0)
        return StripeCounts(
            levels=self.levels,
            ground_snow=self.ground_snow,
            runs=counted.sum(axis=1, dtype=float),
            failures=failed.sum(axis=1, dtype=float),
            doubling_snow=self.building.stories[-1].weight / roof_force_per_load,
        )

    def _warn_of_gaps(self, surface: FragilitySurface, undecided: Undecided | None) -> None:
        counts, name = surface._counts, f"{100 * surface.drift_limit:g}% drift"
        if undecided is None and (left_out := self.status.size - int(counts.runs.sum())):
            warn(
                f"{left_out} run(s) stopped before {name} without finishing, and are left out of its fit. "
                "Pass undecided='fail' and 'survive' to bound their effect, or 'exclude' to accept this."
            )
        if one_sided := len(self.ground_snow) - len(loads_with_both_outcomes(counts)):
            warn(f"Under {one_sided} snow load(s), no run or every run reaches {name}. Widen the levels.")
        else:
            warn_if_median_outside(surface._parameters(self.ground_snow)[0], self.levels, self.intensity)

    def __repr__(self) -> str:
        endings = ", ".join(
            f"{count:,} {status}" for status, count in Counter(self.status.flat).most_common()
        )
        parts = [
            f"{len(self.records)} records x {len(self.levels)} levels of {self.intensity} x "
            f"{len(self.ground_snow)} snow loads, along {self.direction}, engine {self.engine}",
            endings,
            SIMULATED_NOTE if self.simulated else "",
            str(self.audit or ""),
        ]
        return f"<Stripes: {'; '.join(part for part in parts if part)}>"

    def plot(self, ax: Axes | None = None, *, units: _display.UnitSystem = "SI") -> Axes:
        """The median peak drift under each snow load, up to the level at which half the runs stop early."""
        shaking, snow = self.intensity.unit(units), GroundSnow.unit(units)
        ax = _display.axes(ax, xlabel="Median peak drift (%)", ylabel=shaking.label(str(self.intensity)))
        order = np.argsort(self.levels)
        medians = np.median(np.where(self.status == Status.OK, self.peak_drift, np.inf), axis=1)
        for load, drifts in zip(self.ground_snow, medians, strict=True):
            ax.plot(
                100 * drifts[order],
                self.levels[order] / shaking.size,
                label=f"{load / snow.size:.3g} {snow.name}",
            )
        ax.legend(title=f"Ground snow, {SIMULATED_NOTE}" if self.simulated else "Ground snow")
        return ax

    def to_frame(self, *, units: _display.UnitSystem = "SI") -> DataFrame:
        """A row for each run."""
        shaking, snow = self.intensity.unit(units), GroundSnow.unit(units)
        load, record, level = np.indices(self.peak_drift.shape).reshape(3, -1)
        return _display.frame(
            {
                snow.label("ground snow"): self.ground_snow[load] / snow.size,
                "record": np.array([_display.cell_text(name) for name in self.records])[record],
                shaking.label(str(self.intensity)): self.levels[level] / shaking.size,
                "peak drift": self.peak_drift.ravel(),
                "status": self.status.ravel().astype(str),
            }
        )
