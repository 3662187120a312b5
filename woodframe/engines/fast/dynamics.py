"""Time histories by central differences, for many scale factors of one motion side by side."""

from typing import Any

import numpy as np

from woodframe._checks import Array
from woodframe._compiled import compiled, inlined
from woodframe.engines.fast.law import LANES, Records, move, pack
from woodframe.engines.model import DOFS_PER_FLOOR, Model
from woodframe.engines.shaking import Shaking
from woodframe.engines.trace import DynamicTrace, Status

_VECTOR = 4  # floats to a vector instruction; it divides LANES, so padding always fits
_FREEDOM = np.dtype([(name, float, LANES) for name in ("displacement", "velocity", "impulse")])


def shake(model: Model, shaking: Shaking) -> DynamicTrace:
    freedoms = len(model.mass)
    history = np.empty((len(shaking.acceleration), 3 * freedoms + len(model.springs)))
    _, statuses, steps = _run(model, shaking, np.ones(1), history)
    displacement, velocity, acceleration, wall_force = np.hsplit(history[:steps], freedoms * np.arange(1, 4))
    # The first step is half as long as the others, which `_integrate` allows for by halving its load.
    velocity[0] = 0.0
    acceleration[0] = -model.influence @ shaking.acceleration[0]
    return DynamicTrace(
        status=statuses[0],
        displacement=displacement,
        velocity=velocity,
        acceleration=acceleration,
        wall_force=wall_force,
    )


def peak_drifts(model: Model, shaking: Shaking, scales: Array) -> tuple[Array, list[Status]]:
    if len(scales) > LANES:  # the kernel does not check its bounds
        raise ValueError(f"At most {LANES} runs fit side by side.")
    drifts, statuses, _ = _run(model, shaking, scales, history=np.empty((0, 0)))
    return drifts, statuses


def _run(model: Model, shaking: Shaking, scales: Array, history: Array) -> tuple[Array, list[Status], int]:
    laws, springs = pack([spring.law for spring in model.springs])
    # A tuple's length is known when compiling, which removes the inner loops of a lone run. Several runs
    # are padded with repeats to fill the processor's vectors.
    lanes = (float(scales[0]),) if len(scales) == 1 else np.pad(scales, (0, -len(scales) % _VECTOR), "edge")
    peaks = np.zeros((len(model.springs), len(lanes)))
    steps = _integrate(
        laws,
        springs,
        np.zeros(len(model.mass), _FREEDOM),
        model.compatibility,
        model.mass,
        np.linalg.inv(np.diag(model.mass) + shaking.step / 2 * model.damping_matrix).astype(float),
        model.collapse_deformations,
        shaking.acceleration,
        shaking.step,
        lanes,
        peaks,
        history,
    )
    peaks = peaks[:, : len(scales)]
    drifts = (peaks / model.story_heights[:, None]).max(axis=0)
    collapsed = [(run >= model.collapse_deformations).any() for run in peaks.T]
    return drifts, [Status.COLLAPSED if down else Status.OK for down in collapsed], steps


@inlined
def _add(total: Array, factor: float, values: Array, count: int) -> None:
    for lane in range(count):
        total[lane] += factor * values[lane]


@compiled
def _integrate(
    laws: Records,
    springs: Any,
    freedoms: Any,
    compatibility: Array,
    mass: Array,
    inverse: Array,
    collapse: Array,
    ground: Array,
    step: float,
    scales: Array | tuple[float],
    peaks: Array,
    history: Array,
) -> int:
    """Fill `peaks` (wall by run) and, if it has rows, the first run's `history`. Returns the steps taken.

    Velocities v are at half steps: (M + C h/2) (v_next + v) = 2 M v + h (load - wall forces).
    """
    count = len(scales)
    standing = np.ones(count)
    for time in range(len(ground)):
        for i in range(len(mass)):
            axis = i % DOFS_PER_FLOOR
            load = -step * mass[i] * ground[time, axis] if axis < 2 else 0.0
            load *= 0.5 if time == 0 else 1.0
            freedom, twice_mass = freedoms[i], 2 * mass[i]
            for lane in range(count):
                freedom.impulse[lane] = twice_mass * freedom.velocity[lane] + load * scales[lane]

        fallen = 0
        for wall in range(len(laws)):
            spring, limit = springs[wall], collapse[wall]
            for lane in range(count):
                spring.displacement[lane] = 0.0
            for i in range(len(mass)):
                if compatibility[wall, i] != 0:
                    _add(spring.displacement, compatibility[wall, i], freedoms[i].displacement, count)
            move(laws[wall], spring, count)
            for i in range(len(mass)):
                if compatibility[wall, i] != 0:
                    _add(freedoms[i].impulse, -step * compatibility[wall, i], spring.force, count)
            for lane in range(count):
                deformation = abs(spring.displacement[lane]) * standing[lane]
                peaks[wall, lane] = max(peaks[wall, lane], deformation)
                fallen += deformation >= limit

        for i in range(len(mass)):
            freedom = freedoms[i]
            before = freedom.velocity[0]
            for lane in range(count):
                freedom.velocity[lane] = -freedom.velocity[lane]
            for j in range(len(mass)):
                _add(freedom.velocity, inverse[i, j], freedoms[j].impulse, count)
            if len(history):
                history[time, i] = freedom.displacement[0]
                history[time, len(mass) + i] = (freedom.velocity[0] + before) / 2
                history[time, 2 * len(mass) + i] = (freedom.velocity[0] - before) / step
            _add(freedom.displacement, step, freedom.velocity, count)
        if len(history):
            for wall in range(len(laws)):
                history[time, 3 * len(mass) + wall] = springs[wall].force[0]

        if fallen:
            for lane in range(count):
                for wall in range(len(laws)):
                    if peaks[wall, lane] >= collapse[wall]:
                        standing[lane] = 0.0
            if not standing.any():
                return time + 1
    return len(ground)
