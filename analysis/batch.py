"""Many time histories, spread over threads. Neither engine holds Python's global lock while it works."""

import os
import sys
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from dataclasses import dataclass

import numpy as np

from hazards import GroundMotion
from woodframe import Status, _checks
from woodframe._checks import Array
from woodframe.engines import get_engine
from woodframe.engines.model import Model
from woodframe.engines.shaking import resample


@dataclass(frozen=True, kw_only=True, eq=False)
class Task:
    """A run of one model under one record for each scale factor."""

    model: Model
    record: GroundMotion
    axis: int
    scales: Array


def worker_count(workers: int | None) -> int:
    if workers is not None:
        return _checks.whole_number("workers", workers, at_least=1)
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def run_tasks(
    tasks: Sequence[Task], *, engine: str, workers: int, progress: bool | None, title: str
) -> tuple[Array, list[Status]]:
    """The peak drift and the status of every run, in the order of the tasks and their scales."""
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    solver = get_engine(engine)

    def run(task: Task, scales: Array) -> tuple[Array, list[Status]]:
        shaking = resample(task.model, {task.axis: task.record}, steps_per_period=solver.STEPS_PER_PERIOD)
        return solver.peak_drifts(task.model, shaking, scales)

    console = Console(file=sys.stderr)
    shown = console.is_terminal if progress is None else progress
    bar = Progress(*Progress.get_default_columns(), MofNCompleteColumn(), console=console)
    counter = bar.add_task(title, total=sum(len(task.scales) for task in tasks))
    pool = ThreadPoolExecutor(workers)
    try:
        if shown:
            bar.start()
        futures = [
            pool.submit(run, task, task.scales[first : first + solver.RUNS_AT_ONCE])
            for task in tasks
            for first in range(0, len(task.scales), solver.RUNS_AT_ONCE)
        ]
        for future in as_completed(futures):
            bar.advance(counter, len(future.result()[0]))
    finally:
        pool.shutdown(cancel_futures=True)  # an error or Ctrl-C does not wait for the rest
        if shown:
            bar.stop()
    results = [future.result() for future in futures]
    return np.concatenate([drifts for drifts, _ in results]), [s for _, statuses in results for s in statuses]
