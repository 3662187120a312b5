"""The errors and the warning that all three packages raise."""

import sys
import warnings

_OWN_FRAMES = {"woodframe", "hazards", "analysis", "dataclasses"}


class InputError(ValueError):
    """An argument or a file cannot be used. The message names the field, or the file and line."""


class EngineError(RuntimeError):
    """OpenSeesPy cannot be loaded, or its process crashed or stopped answering."""


class WoodframeWarning(UserWarning):
    """A result was computed, but rests on something that its user should check."""


def warn(message: str) -> None:
    """Warn at the user's own line, however deep in the packages the cause was found."""
    level, frame = 1, sys._getframe()
    while frame.f_back and frame.f_globals.get("__name__", "").partition(".")[0] in _OWN_FRAMES:
        level, frame = level + 1, frame.f_back
    warnings.warn(message, WoodframeWarning, stacklevel=level)
