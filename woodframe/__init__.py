"""Light-frame wood buildings: what is built, and how it responds."""

from woodframe.building import Building
from woodframe.engines.trace import Status
from woodframe.errors import EngineError, InputError, WoodframeWarning
from woodframe.hysteresis import Hysteresis
from woodframe.protocols import curee_protocol
from woodframe.roof import Roof
from woodframe.story import Story
from woodframe.walls import Shearwall

__all__ = [
    "Building",
    "EngineError",
    "Hysteresis",
    "InputError",
    "Roof",
    "Shearwall",
    "Status",
    "Story",
    "WoodframeWarning",
    "curee_protocol",
]
