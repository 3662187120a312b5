"""Real record files, and the spectra that PEER publishes for them."""

import numpy as np
import pandas as pd
import pytest
from synthetic import outside_file

from hazards import GroundMotion
from woodframe import InputError
from woodframe.units import g

WITH_SPECTRA = ["RSN1633_MANJIL_ABBAR--L.AT2", "RSN8883_14383980_13849090.AT2"]
ARGUMENTS = {
    name: {} for name in (*WITH_SPECTRA, "Rinaldi228.AT2", "IELC180.AT2", "ANLA196.AT2", "Oak_2_50_5_FN.AT2")
}
ARGUMENTS |= {
    "elcentro.csv": {"unit": "g"},
    "Acm2.eq2": {"unit": "g"},
    "BM68elc.acc": {"unit": "g", "dt": 0.01},
}
ARGUMENTS |= {"HI.ARS1..HNE.D.20190728.160908.C.ACC.ASC": {}}


def sample(name):
    return outside_file("samples", "records", name)


@pytest.mark.parametrize(("name", "arguments"), ARGUMENTS.items())
def test_count_step_and_peak(name, arguments):
    expected = pd.read_csv(sample("expected.csv"), index_col="file").loc[name]
    record = GroundMotion.read(sample(name), **arguments)
    assert (len(record.acceleration), record.dt) == (
        expected.npts,
        arguments.get("dt") or float(expected.dt_s),
    )
    assert record.pga / g == pytest.approx(expected.pga_g, rel=1e-5)


@pytest.mark.parametrize(
    "name",
    ["RSN1633_MANJIL_ABBAR--L.VT2", "CE89146.V2", "AKBMR.BNZ.acc.V2c", "0111a.smc", "AOM0081801241951.NS"],
)
def test_other_formats_are_refused_and_not_misread(name):
    with pytest.raises(InputError, match=name):
        GroundMotion.read(sample(name), dt=0.01, unit="g")


@pytest.mark.parametrize("name", WITH_SPECTRA)
def test_published_spectra(name):
    published = pd.read_csv(sample("published_spectra.csv"), index_col="file").loc[name]
    ours = GroundMotion.read(sample(name)).spectrum(published.T_s) / g
    assert np.median(np.abs(ours / published.published_g - 1)) < 1e-3
