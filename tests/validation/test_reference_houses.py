"""Two synthetic houses against an independent OpenSeesPy script (Newmark, 0.00125 s)."""

import os
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from synthetic import both_engines, reference_house

pytestmark = pytest.mark.parametrize("storeys", ["one", "two"])


def test_periods(storeys):
    building, reference = reference_house(storeys)
    assert building.periods() == pytest.approx(reference["periods"], rel=1e-3)


@both_engines
def test_peak_base_shear(storeys, engine):
    building, reference = reference_house(storeys)
    for direction, expected in reference["peak_base_shear"].items():
        assert building.pushover(direction, engine=engine).peak_base_shear == pytest.approx(
            expected, rel=0.01
        )


@both_engines
def test_peak_drifts(storeys, engine, far_field):
    building, reference = reference_house(storeys)

    def difference(run):
        record = far_field[2 * (run["record"] - 1) + "ab".index(run["component"])].scaled(run["scale"])
        result = building.time_history(record, run["direction"], roof_snow=run["roof_snow"], engine=engine)
        assert result.status == "ok"
        return abs(result.peak_drift / run["peak_drift"] - 1)

    # OpenSeesPy takes seconds for each, so `make test` runs every fifth and `make validate` all.
    every = 1 if engine == "fast" or os.environ.get("WOODFRAME_ALL_RUNS") else 5
    with ThreadPoolExecutor(2) as pool:
        differences = list(pool.map(difference, reference["runs"][::every]))
    median, high, largest = np.percentile(differences, [50, 90, 100])
    print(f"{len(differences)} runs: median {median:.2%}, 90th percentile {high:.2%}, largest {largest:.2%}")
    assert median <= 0.01
    assert high <= 0.05
