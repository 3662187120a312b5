"""Shearwalls, and their places in a plan."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

from woodframe import _checks
from woodframe.errors import warn
from woodframe.hysteresis import Hysteresis

Direction = Literal["x", "y"]
DIRECTIONS = ("x", "y")

# Assumptions: no light-frame storey is taller than the first, and few are taller than the second.
_ABSURD_HEIGHT, _UNUSUAL_HEIGHT = 20.0, 6.5


def axis_of(direction: str) -> int:
    return DIRECTIONS.index(_checks.choice("direction", direction, DIRECTIONS))


def check_height(owner: object) -> None:
    hint = "Heights are in metres: write 8 * ft or 96 * inch."
    height = _checks.number_field(owner, "height", above=0, at_most=_ABSURD_HEIGHT, hint=hint)
    if height > _UNUSUAL_HEIGHT:
        warn(f"{type(owner).__name__}.height is {height:g} m. If that is feet, write {height:g} * ft.")


@dataclass(frozen=True, kw_only=True)
class Shearwall:
    """A wall that resists load in its own plane, as one spring.

    Attributes:
        hysteresis: The force against the racking displacement of the whole wall, not per unit length.
        length: m.
        height: m.
    """

    hysteresis: Hysteresis
    length: float
    height: float

    def __post_init__(self) -> None:
        _checks.instance("Shearwall.hysteresis", self.hysteresis, Hysteresis)
        _checks.number_field(self, "length", above=0)
        check_height(self)

    def at(self, *, x: float, y: float, direction: Direction) -> PlacedWall:
        """This wall with its midpoint at (x, y) in the plan, running along `direction`."""
        return PlacedWall(wall=self, x=x, y=y, direction=direction)


@dataclass(frozen=True, kw_only=True)
class PlacedWall:
    """A wall at its place in a plan. Made by `Shearwall.at`."""

    wall: Shearwall
    x: float
    y: float
    direction: Direction

    def __post_init__(self) -> None:
        _checks.instance("PlacedWall.wall", self.wall, Shearwall)
        _checks.number_field(self, "x")
        _checks.number_field(self, "y")
        axis_of(self.direction)
