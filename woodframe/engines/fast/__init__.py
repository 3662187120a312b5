"""The compiled engine, the default for batches."""

from woodframe.engines.fast.dynamics import peak_drifts, shake
from woodframe.engines.fast.law import LANES
from woodframe.engines.fast.statics import push

# Central differences shorten a period by (2 pi / steps)^2 / 24, which is 0.05% here.
STEPS_PER_PERIOD = 60
RUNS_AT_ONCE = LANES

__all__ = ["RUNS_AT_ONCE", "STEPS_PER_PERIOD", "peak_drifts", "push", "shake"]
