"""The examples of Baker (2015), Earthquake Spectra 31(1), against fits made independently with SciPy."""

import json

import pytest
from synthetic import outside_file

from analysis import fit_capacities, fit_stripes
from hazards import PGA


def test_multiple_stripes():
    levels, failures = [0.2, 0.3, 0.4, 0.6, 0.7, 0.8, 0.9, 1], [0, 0, 0, 4, 6, 13, 12, 16]
    with pytest.warns(UserWarning, match="outside the analysed levels"):
        curve = fit_stripes(levels=levels, runs=40, failures=failures, intensity=PGA)
    assert (curve.median, curve.dispersion) == pytest.approx((1.07612, 0.42924), rel=1e-3)


def test_capacities_whole_and_censored():
    capacities = json.loads(outside_file("reference", "fitting_examples.json").read_text())["ida"][
        "capacities"
    ]
    censored = fit_capacities(capacities, censored_above=1.3, intensity=PGA)
    assert (censored.median, censored.dispersion) == pytest.approx((1.05822, 0.38214), rel=1e-3)
    # The reference divides by n - 1, and maximum likelihood by n.
    whole = fit_capacities(capacities, intensity=PGA)
    assert (whole.median, whole.dispersion) == pytest.approx((1.06923, 0.40807 * (36 / 37) ** 0.5), rel=1e-3)
