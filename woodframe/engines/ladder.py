"""The ladder of retries for a step that does not converge."""

from collections.abc import Callable, Sequence
from typing import TypeVar

Method = TypeVar("Method")


def advance(
    attempt: Callable[[float, Method], bool], size: float, methods: Sequence[Method], halvings: int
) -> bool:
    """Take a step with each method in turn, and failing that as two halves in the same way.

    `attempt` takes the step and returns True, or leaves the state as it was and returns False. No rung
    loosens the tolerance, so every step that is taken is in equilibrium.
    """
    if any(attempt(size, method) for method in methods):
        return True
    return halvings > 0 and all(advance(attempt, size / 2, methods, halvings - 1) for _ in range(2))
