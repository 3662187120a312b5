"""The ten-parameter law, compiled, for many springs side by side.

A spring is either on a bound or on the unloading line from its anchor, the last point where it was on
one. Each direction of travel (side) has its own bound: the larger of the pinching and reloading lines up
to the reloading target, and the envelope beyond. The force does not depend on the size of the steps.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from woodframe._checks import Array
from woodframe._compiled import compiled, inlined
from woodframe.hysteresis import Hysteresis

LANES = 64  # springs with one law that move together; the loop over them vectorises
_ELASTIC_MARGIN = 1.05  # first loading is elastic to this multiple of the pinching onset

Records = NDArray[np.void]
Law: TypeAlias = Any  # one element of each record array below
Springs: TypeAlias = Any

_LAW = np.dtype(
    [
        (name, float)
        for name in (
            *("k0", "f0", "fi", "du", "alpha", "beta", "peak_force", "decay", "elastic_limit"),
            *("hardening_slope", "falling_slope", "unloading_slope", "pinching_slope", "slip_work"),
        )
    ]
)
_SPRINGS = np.dtype(
    [
        ("displacement", float, LANES),
        ("force", float, LANES),
        ("anchor_displacement", float, LANES),
        ("anchor_force", float, LANES),
        ("side", float, LANES),  # of the anchor's bound: 1, -1, or 0 while first loading is elastic
        ("turned_at", float, LANES),  # how far a side that needs a new reloading line went, or else 0
        # The rest have a row for the positive side and one for the negative side, mirrored.
        ("target", float, (2, LANES)),
        ("intercept", float, (2, LANES)),
        ("slope", float, (2, LANES)),
        ("corner", float, (2, LANES)),  # where a steep reloading line starts, or else the target
        ("dissipated", float, (2, LANES)),  # by pinching, less what steep reloading has created
    ]
)


def pack(laws: Sequence[Hysteresis]) -> tuple[Records, Records]:
    """The laws as records, and for each its `LANES` springs at rest."""
    packed, springs = np.zeros(len(laws), _LAW), np.zeros(len(laws), _SPRINGS)
    for law, row, lanes in zip(laws, packed, springs, strict=True):
        for name in ("k0", "f0", "fi", "du", "alpha", "beta", "peak_force"):
            row[name] = getattr(law, name)
        row["decay"] = law.k0 / law.f0
        row["elastic_limit"] = _ELASTIC_MARGIN * law.pinching_onset
        row["hardening_slope"], row["falling_slope"] = law.r1 * law.k0, law.r2 * law.k0
        row["unloading_slope"], row["pinching_slope"] = law.r3 * law.k0, law.r4 * law.k0
        row["slip_work"] = law.fi / (law.r3 * law.k0)
        lanes["target"] = lanes["corner"] = law.pinching_onset
        lanes["intercept"], lanes["slope"] = law.fi, law.r4 * law.k0
        slip_at_onset = law.pinching_onset * (1 - law.r4 / law.r3) - law.fi / (law.r3 * law.k0)
        lanes["dissipated"] = -law.fi * slip_at_onset
    return packed, springs


@inlined
def _saturation(x: float) -> float:
    """1 - exp(-x) to 1e-12, without the library call that would stop the loop from vectorising."""
    y = min(x, 32.0) * (-1 / 16)
    # The series of expm1, grouped so that its terms do not wait for one another.
    y2 = y * y
    y4 = y2 * y2
    low = (1 + y * (1 / 2)) + y2 * (1 / 6 + y * (1 / 24))
    middle = (1 / 120 + y * (1 / 720)) + y2 * (1 / 5040 + y * (1 / 40320))
    high = 1 / 362880 + y * (1 / 3628800)
    e = y * (low + y4 * middle + y4 * y4 * high)
    for _ in range(4):
        e *= 2 + e  # expm1(2 y) from expm1(y)
    return -e


@inlined
def _ceiling(law: Law, x: float) -> float:
    """The largest force that any branch may carry at distance x: the peak, then the descending line."""
    descending: float = law.peak_force + law.falling_slope * max(0.0, x - law.du)
    return max(0.0, descending)


@inlined
def _envelope(law: Law, x: float) -> float:
    rising: float = (law.f0 + law.hardening_slope * x) * _saturation(law.decay * x)
    ceiling = _ceiling(law, x)
    return rising if x < law.du else ceiling


@inlined
def _either(condition: bool, first: float, second: float) -> float:
    """For values in memory, where a conditional would become a branch and stop the loop from vectorising."""
    return first * condition + second * (not condition)


@inlined
def _pick(rows: Array, positive: bool, lane: int) -> float:
    return _either(positive, rows[0, lane], rows[1, lane])


@compiled
def move(law: Law, springs: Springs, count: int) -> None:
    """Bring the first `count` springs to their `displacement`, and set their `force`."""
    turns = 0
    for lane in range(count):
        displacement = springs.displacement[lane]
        anchor, anchor_force = springs.anchor_displacement[lane], springs.anchor_force[lane]
        last_side = springs.side[lane]
        elastic = last_side == 0
        trial = anchor_force + law.unloading_slope * (displacement - anchor)

        # Mirror the problem so that the spring heads up, toward the bound of `side`.
        onward = last_side * (displacement - anchor) >= 0
        up = (displacement > anchor) | ((displacement == anchor) & (last_side >= 0))
        side = 1.0 if up else -1.0
        x = side * displacement
        intercept, slope = _pick(springs.intercept, up, lane), _pick(springs.slope, up, lane)
        ceiling = _ceiling(law, abs(x))
        line = max(-ceiling, min(ceiling, max(law.fi + law.pinching_slope * x, intercept + slope * x)))
        envelope = _envelope(law, abs(x))
        bound = envelope if elastic | (x >= _pick(springs.target, up, lane)) else line

        # One long step can meet the bound and then pass under a reloading line steeper than itself.
        corner = _pick(springs.corner, up, lane)
        trial_at_corner = side * trial - law.unloading_slope * (x - corner)
        met_earlier = (x >= corner) & (trial_at_corner >= intercept + slope * corner)
        on_bound = onward | (side * trial >= bound) | met_earlier
        force = side * bound if on_bound else trial
        springs.force[lane] = force

        anchored = on_bound & (~elastic | (x > law.elastic_limit))
        springs.anchor_displacement[lane] = _either(anchored, displacement, anchor)
        springs.anchor_force[lane] = _either(anchored, force, anchor_force)
        springs.side[lane] = _either(anchored, side, last_side)
        work = law.slip_work * (side * trial - bound) * anchored
        springs.dissipated[0, lane] += work * up
        springs.dissipated[1, lane] += work * (not up)

        reach = last_side * anchor
        turned = on_bound & ~onward & (reach > _pick(springs.corner, last_side > 0, lane))
        springs.turned_at[lane] = reach if turned else 0.0
        turns += turned
    if turns:
        for lane in range(count):
            if springs.turned_at[lane] > 0:
                _aim_reloading(law, springs, lane)


@inlined
def _energy_created(law: Law, slope: float, width: float) -> float:
    """By reloading for `width` on a line steeper than the unloading that follows."""
    rise: float = (slope - law.pinching_slope) * width
    excess: float = slope / law.unloading_slope - 1
    return rise * width / 2 * excess


@inlined
def _aim_reloading(law: Law, springs: Springs, lane: int) -> None:
    """Set the reloading line of the side that a spring has left, now that it is on the other bound."""
    row = 0 if springs.side[lane] < 0 else 1
    reach, target = springs.turned_at[lane], springs.target[row, lane]
    steep_width = min(reach, target) - springs.corner[row, lane]
    springs.dissipated[row, lane] -= _energy_created(law, springs.slope[row, lane], steep_width)
    if reach >= target:
        target = law.beta * reach
    force, corner = _envelope(law, target), target
    slope = law.k0 * (law.decay * target) ** -law.alpha

    # Small cycles could create energy without end on a steep line. So one is allowed only while the
    # energy that pinching has dissipated covers its whole length.
    rise = force - law.fi - law.pinching_slope * target
    if slope > law.unloading_slope and rise > 0:
        width = rise / (slope - law.pinching_slope)
        if _energy_created(law, slope, width) <= springs.dissipated[row, lane]:
            corner = target - width
        else:
            slope = law.unloading_slope
    springs.target[row, lane], springs.corner[row, lane] = target, corner
    springs.slope[row, lane], springs.intercept[row, lane] = slope, force - slope * target


@compiled
def _follow(laws: Records, springs: Any, displacements: Array, forces: Array) -> None:
    for i in range(len(displacements)):
        springs[0].displacement[0] = displacements[i]
        move(laws[0], springs[0], 1)
        forces[i] = springs[0].force[0]


def force_history(law: Hysteresis, displacements: Array) -> Array:
    forces = np.empty(len(displacements))
    _follow(*pack([law]), displacements, forces)
    return forces
