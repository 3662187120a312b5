"""Sites with published hazards."""

import csv
import math
from dataclasses import dataclass
from importlib import resources

from hazards.intensity import Sa
from hazards.seismic.hazard import SeismicHazard
from hazards.snow.hazard import SnowHazard
from woodframe.errors import InputError
from woodframe.units import g, psf

__all__ = ["Site", "lee_2004"]


@dataclass(frozen=True, kw_only=True)
class Site:
    """A place's hazards. `nominal_snow` is its code ground snow load, Pa; coordinates are in degrees."""

    name: str
    latitude: float
    longitude: float
    earthquake: SeismicHazard
    snow: SnowHazard
    nominal_snow: float


def lee_2004(name: str) -> Site:
    """Boston, Carbondale or Memphis, from chapter 5 of Lee (2004)."""
    text = resources.files("hazards").joinpath("data/lee_2004_sites.csv").read_text(encoding="utf-8")
    rows = list(csv.DictReader(line for line in text.splitlines() if not line.startswith("#")))
    for row in rows:
        if str(name).strip().casefold() in (
            row["name"].casefold(),
            f"{row['name']}, {row['state']}".casefold(),
        ):
            return _site(row)
    raise InputError(f"name must be one of {', '.join(repr(row['name']) for row in rows)}, not {name!r}.")


def _site(row: dict[str, str]) -> Site:
    first, second = float(row["snow_lambda_or_u"]), float(row["snow_xi_or_k"])
    if row["snow_distribution"] == "lognormal":
        snow = SnowHazard.lognormal(median=math.exp(first) * psf, dispersion=second)
    else:
        snow = SnowHazard.gumbel(location=first * psf, scale=psf / second)
    return Site(
        name=f"{row['name']}, {row['state']}",
        latitude=float(row["latitude"]),
        longitude=float(row["longitude"]),
        earthquake=SeismicHazard.frechet(
            u=float(row["quake_u_g"]) * g, k=float(row["quake_k"]), intensity=Sa(0.2)
        ),
        snow=snow,
        nominal_snow=float(row["nominal_snow_psf"]) * psf,
    )
