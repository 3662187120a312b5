"""The solvers. Each takes the same `Model` and returns the same `Trace`. Nothing here is public."""

import importlib
from typing import Literal, Protocol, cast

from woodframe import _checks
from woodframe._checks import Array
from woodframe.engines.model import Model
from woodframe.engines.pushing import Push
from woodframe.engines.shaking import Shaking
from woodframe.engines.trace import DynamicTrace, Status, Trace

EngineName = Literal["opensees", "fast"]


class Engine(Protocol):
    STEPS_PER_PERIOD: int
    RUNS_AT_ONCE: int  # how many scale factors `peak_drifts` runs side by side

    def push(self, model: Model, loading: Push) -> Trace: ...

    def shake(self, model: Model, shaking: Shaking) -> DynamicTrace: ...

    def peak_drifts(self, model: Model, shaking: Shaking, scales: Array) -> tuple[Array, list[Status]]:
        """The peak drift and the status of one run for each scale factor on the shaking."""


def get_engine(name: str) -> Engine:
    _checks.choice("engine", name, ("opensees", "fast"))
    return cast(Engine, importlib.import_module(f"{__name__}.{name}"))
