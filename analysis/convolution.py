"""From fragility and hazard to the probability of failure: Lee (2004), sections 5.5 and 5.9."""

from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from analysis.fragility import LognormalFragility
from analysis.surface import FragilitySurface
from hazards import SnowHazard
from hazards.curve import Hazard, check_years
from woodframe import _checks
from woodframe._checks import Array
from woodframe.errors import InputError, warn

_EXTRAPOLATED_SHARE = 0.05
_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(8)
_CAPACITY_SCORES = np.linspace(-12, 12, 49)
_HAZARD_SCORES = np.linspace(-7, 7, 15)


def failure_probability(
    fragility: LognormalFragility | FragilitySurface,
    hazard: Hazard,
    snow: SnowHazard | None = None,
    *,
    years: float = 1,
) -> float:
    """The probability of failure within `years`.

    A curve takes one hazard (equation 5.4). A surface takes the earthquake and the snow (equation 5.10), and
    pairs the period's largest earthquake with its largest snow load, as Lee does.
    """
    if isinstance(fragility, FragilitySurface):
        return _with_snow(fragility, hazard, snow, years).probability
    _checks.instance("fragility", fragility, LognormalFragility, hint="A FragilitySurface also works.")
    if snow is not None:
        raise InputError(
            "snow needs a FragilitySurface, since a curve is for one snow load. Give years by name."
        )
    _check_measures(fragility, hazard)
    probability, beyond = _convolve(fragility.median, fragility.dispersion, hazard, check_years(years))
    _warn_if_beyond_table(beyond, probability, hazard)
    return probability


def companion_factor(
    surface: FragilitySurface, hazard: Hazard, snow: SnowHazard, *, years: float = 1, nominal_snow: float
) -> float:
    """The fixed ground snow load that gives the same failure probability as the snow hazard, over nominal.

    `nominal_snow` is the code's ground snow load, Pa. Section 5.9.
    """
    _checks.instance("surface", surface, FragilitySurface)
    nominal_snow = _checks.number("nominal_snow", nominal_snow, above=0)
    combined = _with_snow(surface, hazard, snow, years)
    if nominal_snow < snow.return_level(50) / 20:
        warn(f"nominal_snow is only {nominal_snow:g} Pa. If that is psf, write {nominal_snow:g} * psf.")
    if np.ptp(combined.conditional) <= 1e-9 * combined.probability:
        raise InputError(
            "The failure probability does not depend on the snow, so no companion factor is defined."
        )

    def excess(load: float) -> float:
        median, dispersion = surface._parameters(np.array(load))
        return _convolve(float(median), float(dispersion), hazard, years)[0] - combined.probability

    # The combined probability is a mean of the conditional ones, so they cross it at least once.
    crossings = np.flatnonzero(np.diff(combined.conditional > combined.probability))
    low, high = surface.snow_range
    analysed = [
        i for i in crossings if combined.loads[i + 1] >= low and combined.loads[i] <= high
    ] or crossings[:1].tolist()
    if len(analysed) > 1 or combined.conditional[analysed[0]] > combined.probability:
        warn("The fitted risk does not rise steadily with snow, so the companion factor is unreliable.")
    return float(optimize.brentq(excess, *combined.loads[analysed[0] : analysed[0] + 2])) / nominal_snow


@dataclass(frozen=True)
class _Combined:
    probability: float
    loads: Array
    conditional: Array  # the probability of failure under each load


def _with_snow(surface: FragilitySurface, hazard: Hazard, snow: SnowHazard | None, years: float) -> _Combined:
    _check_measures(surface, hazard)
    snow = _checks.instance(
        "snow", snow, SnowHazard, hint="For one fixed load, use surface.at(ground_snow=...)."
    )
    years = check_years(years)
    surface._require_several_loads()

    low, high = surface.snow_range
    scores, weights = _normal_quadrature(
        _HAZARD_SCORES, -special.ndtri(snow._exceedance(np.array([0, low, high]), years))
    )
    loads = snow._level_exceeded(special.ndtr(-scores), years)
    curves = zip(*surface._parameters(loads), strict=True)
    conditional, beyond = np.transpose([_convolve(*curve, hazard, years) for curve in curves])
    probability = float(np.average(conditional, weights=weights))

    _warn_if_beyond_table(weights @ beyond, probability, hazard)
    outside = (weights * conditional)[(loads < low) | (loads > high)].sum()
    if outside > _EXTRAPOLATED_SHARE * probability:
        warn(
            f"{outside / probability:.0%} of the {years:g}-year probability comes from snow beyond the "
            f"analysed loads, {surface._range_text()}. Widen ground_snow in stripe_analysis."
        )
    return _Combined(probability, loads, conditional)


def _convolve(median: float, dispersion: float, hazard: Hazard, years: float) -> tuple[float, float]:
    """The probability of failure, and the part of it from levels where the hazard is extrapolated."""
    # Panels also end at the hazard's own quantiles, in case it is much narrower than the fragility.
    quantiles = hazard._level_exceeded(special.ndtr(_HAZARD_SCORES), years)
    ends = np.array(hazard._annual.known_range)
    with np.errstate(divide="ignore"):
        breaks = np.log(np.concatenate([ends, hazard._annual.kinks, quantiles]) / median) / dispersion
    scores, weights = _normal_quadrature(_CAPACITY_SCORES, breaks)
    capacities = median * np.exp(dispersion * scores)
    exceeded = hazard._exceedance(capacities, years)
    # A house of each capacity fails under any level above it, and some of those levels are in the table.
    in_table = hazard._exceedance(np.clip(capacities, *ends), years) - hazard._exceedance(ends[1:], years)
    return min(1.0, float(weights @ exceeded)), float(weights @ (exceeded - in_table))


def _normal_quadrature(edges: Array, breaks: Array) -> tuple[Array, Array]:
    """Gauss-Legendre nodes and weights for a standard normal variable, on panels split at `breaks`."""
    edges = np.union1d(edges, breaks[(breaks > edges[0]) & (breaks < edges[-1])])
    half = np.diff(edges)[:, None] / 2
    scores = (edges[:-1, None] + half * (1 + _NODES)).ravel()
    return scores, (half * _WEIGHTS).ravel() * np.exp(-(scores**2) / 2) / np.sqrt(2 * np.pi)


def _check_measures(fragility: LognormalFragility | FragilitySurface, hazard: Hazard) -> None:
    _checks.instance("hazard", hazard, Hazard)
    if fragility.intensity != hazard.intensity:
        raise InputError(
            f"The fragility's intensity is {fragility.intensity} and the hazard's is {hazard.intensity}. "
            "Only curves of the same intensity measure can be convolved."
        )


def _warn_if_beyond_table(beyond: float, probability: float, hazard: Hazard) -> None:
    if beyond > _EXTRAPOLATED_SHARE * probability:
        low, high = map(hazard.intensity.describe, hazard._annual.known_range)
        warn(
            f"{beyond / probability:.0%} of the probability comes from beyond the tabulated hazard, {low} to "
            f"{high}, where it is extrapolated. Extend the table."
        )
