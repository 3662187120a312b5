"""The snow hazard at a site."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Self

from hazards.curve import Hazard
from hazards.distributions import Exponential, Gumbel, Lognormal
from hazards.intensity import GroundSnow, IntensityMeasure
from woodframe import _checks
from woodframe.errors import InputError, warn

# Assumptions, Pa: a design load below the first is psf or kPa without its unit. The second is 10 m of water.
LIGHTEST_USUAL_SNOW, _HEAVIEST_USUAL_SNOW = 100.0, 1e5


@dataclass(frozen=True, kw_only=True, repr=False)
class SnowHazard(Hazard):
    """A year's largest load on the ground, Pa. Made by `lognormal`, `gumbel` or `exponential`."""

    intensity: IntensityMeasure = GroundSnow

    def __post_init__(self) -> None:
        if self.intensity != GroundSnow:
            raise InputError(f"A SnowHazard's intensity is GroundSnow, not {self.intensity!r}.")
        design_load = self.return_level(50)
        if not LIGHTEST_USUAL_SNOW < design_load < _HEAVIEST_USUAL_SNOW:
            warn(f"The 50-year ground snow load is {design_load:.3g} Pa. Loads are in Pa: write 3.74 * psf.")

    @classmethod
    def lognormal(cls, *, median: float, dispersion: float) -> Self:
        """`dispersion` is the standard deviation of the logarithm: Lee (2004), equation 5.13a."""
        median = _checks.number("median", median, above=0)
        return cls(_annual=Lognormal(median, _checks.number("dispersion", dispersion, above=0, at_most=10)))

    @classmethod
    def gumbel(cls, *, location: float, scale: float) -> Self:
        """F = exp(-exp(-(x - location) / scale)). In Lee (2004), equation 5.13b, they are u and 1 / k."""
        location, scale = _checks.number("location", location), _checks.number("scale", scale, above=0)
        if scale < location / 100:
            warn(
                f"scale is {scale:g} Pa beside a location of {location:g} Pa. For k = 0.19, write psf / 0.19."
            )
        return cls(_annual=Gumbel(location, 1 / scale))

    @classmethod
    def exponential(cls, *, mean: float) -> Self:
        """F = 1 - exp(-x / mean). In Lee (2004), equation 4.12c, the mean is 1 / nu."""
        return cls(_annual=Exponential(_checks.number("mean", mean, above=0)))
