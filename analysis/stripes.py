"""Multiple-stripe analysis: every record at every intensity under every snow load."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from analysis.audit import audit_batch
from analysis.batch import Task, run_tasks, worker_count
from analysis.stripe_result import StripeResult
from hazards import GroundMotion, RoofSnowFactors
from hazards.intensity import SeismicMeasure, check_seismic_measure
from hazards.seismic.motion import nonzero_intensity
from hazards.snow.hazard import LIGHTEST_USUAL_SNOW
from woodframe import Building, Status, _checks
from woodframe._checks import Array
from woodframe.assembly import assemble
from woodframe.engines import EngineName
from woodframe.engines.trace import UNFINISHED
from woodframe.errors import InputError, warn
from woodframe.walls import Direction, axis_of


def stripe_analysis(
    building: Building,
    records: Sequence[GroundMotion],
    *,
    intensity: SeismicMeasure,
    levels: ArrayLike,
    ground_snow: ArrayLike = 0.0,
    direction: Direction = "x",
    snow_factors: RoofSnowFactors | None = None,
    engine: EngineName = "fast",
    workers: int | None = None,
    audit: int = 4,
    seed: int = 0,
    progress: bool | None = None,
) -> StripeResult:
    """Run a time history for every combination: Lee (2004), section 5.7.

    Args:
        intensity: Each record is scaled until this measure of it equals each of `levels`, m/s^2.
        ground_snow: Loads on the ground, Pa. The roof carries 0.7 times each, times `snow_factors`.
        workers: How many runs at a time. By default, one for each core. The numbers do not depend on it.
        audit: How many runs of a fast batch to repeat on OpenSeesPy. 0 turns the audit off.
        seed: Chooses the runs of the audit.
        progress: Whether to show a progress bar. By default, only in a terminal.
    """
    _checks.instance("building", building, Building)
    records = _checks.instances("records", records, GroundMotion)
    check_seismic_measure("intensity", intensity)
    levels = _distinct("levels", _checks.series("levels", levels, above=0))
    loads = _distinct("ground_snow", _checks.series("ground_snow", ground_snow, at_least=0))
    factors = _checks.instance("snow_factors", snow_factors or RoofSnowFactors(), RoofSnowFactors)
    axis, workers = axis_of(direction), worker_count(workers)
    audit, seed = (
        _checks.whole_number("audit", audit, at_least=0),
        _checks.whole_number("seed", seed, at_least=0),
    )
    if 0 < loads.max() < LIGHTEST_USUAL_SNOW:
        warn(f"The heaviest ground_snow is {loads.max():g} Pa. If that is psf, write {loads.max():g} * psf.")

    models = [assemble(building, factors.roof_snow(load)) for load in loads]
    scales = [levels / nonzero_intensity(record, intensity) for record in records]
    tasks = [
        Task(model=model, record=record, axis=axis, scales=record_scales)
        for model in models
        for record, record_scales in zip(records, scales, strict=True)
    ]
    drifts, statuses = run_tasks(
        tasks, engine=engine, workers=workers, progress=progress, title="Time histories"
    )
    status = np.array(statuses, dtype=object)
    for ending, cause in UNFINISHED.items():
        if count := statuses.count(ending):
            warn(f"{count} of {len(statuses)} runs stopped early with status {ending!r}: {cause}.")

    checked = None
    if engine == "fast" and audit:
        finished = status == Status.OK
        checked = audit_batch(
            tasks, drifts, finished, count=audit, seed=seed, workers=workers, progress=progress
        )
    shape = len(loads), len(records), len(levels)
    return StripeResult(
        building=building,
        intensity=intensity,
        levels=levels,
        ground_snow=loads,
        records=tuple(record.label or f"record {i}" for i, record in enumerate(records)),
        direction=direction,
        snow_factors=factors,
        engine=engine,
        simulated=any(record.simulated for record in records),
        peak_drift=drifts.reshape(shape),
        status=status.reshape(shape),
        audit=checked,
    )


def _distinct(name: str, values: Array) -> Array:
    unique, counts = np.unique(values, return_counts=True)
    if counts.max() > 1:
        raise InputError(f"{name} holds {unique[counts.argmax()]:g} more than once.")
    return values
