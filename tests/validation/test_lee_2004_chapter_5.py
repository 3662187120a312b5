"""Lee (2004), chapter 5: the sites' hazards, and the main example against Tables 5.5 and 5.6."""

import runpy
import sys

import numpy as np
import pytest
from scipy import integrate
from synthetic import ROOT

from hazards import sites
from woodframe.units import g, psf


@pytest.mark.parametrize(
    ("name", "u", "k"),
    [("Boston", 0.0195, 1.460), ("Memphis", 0.0624, 1.347), ("carbondale, il", 0.0908, 1.557)],
)
def test_table_5_2_fifty_year_curve_passes_near_the_same_map_points(name, u, k):
    # Lee's rows agree with one another if 10% in 50 years is taken as 0.2% a year, which is why his 50-year
    # row is up to 5% above the exact F^50. The annual u is printed to two digits: up to 4% for Boston.
    probabilities = np.array([0.10, 0.02])
    printed = u * g * (-np.log(1 - probabilities)) ** (-1 / k)
    ours = sites.lee_2004(name).earthquake.return_level(50 / probabilities)
    assert ours == pytest.approx(printed, rel=0.04)


@pytest.mark.parametrize(
    ("name", "years", "mean"), [("Carbondale", 1, 4.81), ("Boston", 1, 9.96), ("Carbondale", 50, 19.6)]
)
def test_mean_ground_snow(name, years, mean):
    # Table 5.3, and for 50 years an independent integration of F^50. Boston's k is printed to two digits.
    snow = sites.lee_2004(name).snow
    ours = integrate.quad(lambda load: snow.exceedance(load * psf, years=years), 0, 500)[0]
    assert ours == pytest.approx(mean, rel=0.01)


def test_main_example_against_tables_5_5_and_5_6(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["example", str(tmp_path)])
    example = runpy.run_path(str(ROOT / "examples" / "snow_and_earthquake.py"))
    assert example["stripes"].peak_drift.size == 10_560
    assert "companion factor" in capsys.readouterr().out
    assert {path.name for path in tmp_path.iterdir()} == {"fragility.png", "risk.png"}

    # Lee's openings and records are not available, so a factor of two is all that can be expected.
    table = example["tables"]["1% drift"]
    for column, published in (
        ("P(earthquake)", [3.26e-4, 1.64e-3, 3.27e-3, 8.19e-3, 1.63e-2, 3.25e-2]),
        ("P(with snow)", [3.63e-4, 1.96e-3, 4.07e-3, 1.05e-2, 2.22e-2, 4.69e-2]),
    ):
        assert np.abs(np.log2(table[column] / published)).max() < 1
    assert 0.2 < table["companion factor"][0] < 0.3
    # Risk is nearly linear in snow, so the companion load is near the mean 50-year load, 19.6 psf.
    assert table["companion factor"][4] == pytest.approx(19.6 / 20, rel=0.03)
