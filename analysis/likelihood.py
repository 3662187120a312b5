"""What the maximum-likelihood fits share."""

from collections.abc import Callable, Sequence
from typing import Any

import numpy as np
from scipy import optimize, special

from woodframe._checks import Array
from woodframe.errors import InputError


def log_probability(scores: Array) -> tuple[Array, Array]:
    """The logarithm of the standard normal distribution function, and its derivative."""
    logarithm = special.log_ndtr(scores)
    return logarithm, np.exp(-(scores**2) / 2 - logarithm) / np.sqrt(2 * np.pi)


def stripe_cost(scores: Array, runs: Array, failures: Array) -> tuple[float, Array]:
    """The binomial negative log-likelihood per run, and its derivative by each stripe's normal score."""
    (failing, failing_slope), (surviving, surviving_slope) = log_probability(scores), log_probability(-scores)
    survivors, total = runs - failures, runs.sum()
    cost = -(failures * failing + survivors * surviving).sum() / total
    return float(cost), (survivors * surviving_slope - failures * failing_slope) / total


def minimize(
    cost: Callable[[Array], tuple[float, Array]], start: Array, constraints: Sequence[Any] = ()
) -> Array:
    """The parameters that minimise a cost, which also returns its gradient."""
    options = {"ftol": 1e-14, "maxiter": 1000}
    result = optimize.minimize(
        cost, start, jac=True, method="SLSQP", constraints=constraints, options=options
    )
    if not result.success:
        # So tight a tolerance can end in a failed line search at the optimum itself, which a restart shows.
        options["ftol"] = 1e-10
        result = optimize.minimize(
            cost, result.x, jac=True, method="SLSQP", constraints=constraints, options=options
        )
    if not result.success:
        raise InputError(
            f"The fit did not converge ({result.message}). Add records, or levels near the median."
        )
    return np.asarray(result.x)
