"""The OpenSeesPy engine, the default for single runs: SAWS springs, and Newmark's method with Newton's."""

import dataclasses
from typing import Any

import numpy as np

from woodframe._checks import Array
from woodframe.engines.model import Model
from woodframe.engines.opensees import process, solver
from woodframe.engines.pushing import Push, roof_path
from woodframe.engines.shaking import Shaking
from woodframe.engines.trace import DynamicTrace, Status, Trace
from woodframe.errors import EngineError

# Newmark's method lengthens a period by (2 pi / steps)^2 / 12, which is 0.02% here.
STEPS_PER_PERIOD = 120
RUNS_AT_ONCE = 1


def push(model: Model, loading: Push) -> Trace:
    steps = len(roof_path(model, loading))
    return process.call(solver.push, model, loading, time_limit=_time_limit(model, steps))


def shake(model: Model, shaking: Shaking) -> DynamicTrace:
    return process.call(
        solver.shake, model, shaking, time_limit=_time_limit(model, len(shaking.acceleration))
    )


def peak_drifts(model: Model, shaking: Shaking, scales: Array) -> tuple[Array, list[Status]]:
    time_limit = _time_limit(model, len(shaking.acceleration))
    runs = []
    for scale in scales:
        scaled = dataclasses.replace(shaking, acceleration=scale * shaking.acceleration)
        try:
            runs.append(process.call(_peak_drift, model, scaled, time_limit=time_limit))
        except process.OpenSeesUnavailableError:
            raise
        except EngineError:
            runs.append((np.nan, Status.CRASHED))
    return np.array([drift for drift, _ in runs]), [status for _, status in runs]


def _peak_drift(ops: Any, model: Model, shaking: Shaking) -> tuple[float, Status]:
    trace = solver.shake(ops, model, shaking)
    return float(np.abs(trace.displacement @ model.compatibility.T / model.story_heights).max()), trace.status


def _time_limit(model: Model, steps: int) -> float:
    """Seconds after which a run has surely hung: about a hundred times what it should take."""
    return 60 + 1e-3 * steps * len(model.springs)
