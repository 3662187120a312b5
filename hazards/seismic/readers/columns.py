"""Plain text: samples in columns, with or without times, or running on from row to row."""

import re

import numpy as np

from hazards.seismic.readers.channel import Channel, other_quantity, stated_step, stated_unit
from hazards.textfile import Dialect, Line, TextFile, detect_dialect, number_rows
from woodframe._checks import Array

_COMPONENTS = 3  # an instrument has no more, so wider rows are normally one component running on
_TIME_TOLERANCE = 0.25  # of a step, for times that were rounded when printed
_CLEARLY_SMOOTHER = 0.7
_TIME_HEADING = re.compile(r"\W*(t|time|times|sec|seconds)(?![a-z])")


def read(file: TextFile, layout: str | None) -> list[Channel]:
    lines = [line for line in file.lines if not re.match(r"#(?!n/a|\w+.?[!?])|%|//", line.text.lower())]
    dialect = detect_dialect(lines)
    start = next((i for i, line in enumerate(lines) if _holds_numbers(dialect, line)), None)
    if start is None:
        raise file.error("no line holds only numbers. PEER AT2 files and plain columns can be read.")
    data = lines[start:]
    above = [line.text for line in file.lines if line.number < data[0].number]
    header = "\n".join(above)
    rows = _without_empty_columns(file, data, dialect)
    width = len(rows[0])
    uneven = next((i for i, row in enumerate(rows) if len(row) != width), None)
    table = np.array(rows[:uneven])
    headings = _headings(above, dialect, width)

    axes = 0 if layout == "rows" else _leading_axes(table, headings)
    short_last_row = uneven == len(rows) - 1 and len(rows[-1]) < width
    runs_on = not axes and (layout == "rows" or (layout is None and not headings and _runs_on(file, table)))
    if uneven is not None and not (runs_on and short_last_row):
        raise file.error(
            f"it has {len(rows[uneven])} value(s), and the lines above have {width}.", data[uneven]
        )

    dt = stated_step(header)
    for column in range(axes):
        dt = _time_step(file, data, table[:, column], headings[column] if headings else "") or dt
    if runs_on:
        return [_channel(np.concatenate(rows), dt, "", header)]
    title = "\n".join(above[:-1]) if headings else header
    return [_channel(table[:, i], dt, headings[i] if headings else "", title) for i in range(axes, width)]


def _channel(values: Array, dt: float | None, heading: str, title: str) -> Channel:
    """A column's own heading outranks the title."""
    heading = f"({heading})"
    speaks = stated_unit(heading) or other_quantity(heading)
    source = heading if speaks else title
    return Channel(values=values, dt=dt, unit=stated_unit(source), other_quantity=other_quantity(source))


def _holds_numbers(dialect: Dialect, line: Line) -> bool:
    return dialect.numbers(line.text) is not None


def _without_empty_columns(file: TextFile, data: list[Line], dialect: Dialect) -> list[list[float]]:
    """The rows, less the empty columns that a spreadsheet leaves on their left."""
    while dialect.delimiter and all(line.text.startswith(dialect.delimiter) for line in data):
        data = [Line(line.number, line.text[1:]) for line in data]
    return number_rows(file, data, dialect)


def _headings(above: list[str], dialect: Dialect, width: int) -> list[str]:
    """A heading for each column, if the line above the numbers has them."""
    text = above[-1].lower().lstrip("#%/ ") if above else ""
    if dialect.delimiter is None:
        cells = re.findall(r"[^\s(\[]+(?:\s*[(\[][^)\]]*[)\]])?|[(\[][^)\]]*[)\]]", text)
        cells = cells if len(cells) == width else re.split(r"\s{2,}|\t", text)
    else:
        cells = dialect.cells(text)
        cells = cells[-width:] if not any(cells[:-width]) else cells
    # A title can have as many words as there are columns, so bare words count only beside a time column.
    labelled = dialect.delimiter is not None or any(
        _TIME_HEADING.match(c) or stated_unit(f"({c})") for c in cells
    )
    return cells if len(cells) == width > 1 and labelled else []


def _leading_axes(table: Array, headings: list[str]) -> int:
    """How many columns on the left are row numbers or times."""
    count = 0
    while count < min(2, table.shape[1] - 1) and len(table) > 1:
        named = bool(headings) and _TIME_HEADING.match(headings[count])
        if not named and np.mean(np.diff(table[:, count]) > 0) < 0.9:
            break
        count += 1
        if not _counts_rows(table[:, count - 1]):
            break
    return count


def _counts_rows(column: Array) -> bool:
    return bool((np.diff(column) == 1).all())


def _time_step(file: TextFile, data: list[Line], times: Array, heading: str) -> float | None:
    in_milliseconds = re.search(r"(?<![a-z])(ms|msec|millisec[a-z]*)\b", heading)
    if _counts_rows(times) and not in_milliseconds:
        return None
    steps = np.diff(times)
    step = float(times[-1] - times[0]) / len(steps)
    usual = float(np.median(steps))
    jumps = np.abs(steps - usual) > 2 * _TIME_TOLERANCE * usual
    drift = np.abs(times[1:] - times[0] - step * np.arange(1, len(times)))
    if step <= 0 or jumps.any() or drift.max() > _TIME_TOLERANCE * step:
        at = int(jumps.argmax() if jumps.any() else drift.argmax())
        raise file.error(
            f"the time steps are uneven: {times[at + 1]:g} follows {times[at]:g}, and the usual step is "
            f"{usual:g}. Resample the record to one step.",
            data[at + 1],
        )
    return float(f"{step:.10g}") * (1e-3 if in_milliseconds else 1.0)


def _runs_on(file: TextFile, table: Array) -> bool:
    """Whether rows without times are one component. A signal changes least from one sample to the next."""
    if table.shape[1] == 1:
        return False
    if len(table) < 2:
        return True
    table = table / (np.abs(table).max() or 1.0)
    along_rows, down_columns = np.abs(np.diff(table.ravel())).mean(), np.abs(np.diff(table, axis=0)).mean()
    if table.shape[1] > _COMPONENTS and down_columns >= _CLEARLY_SMOOTHER * along_rows:
        return True
    if table.shape[1] <= _COMPONENTS and down_columns < _CLEARLY_SMOOTHER * along_rows:
        return False
    raise file.error(
        f"it has {table.shape[1]} numbers to a line and no times. Pass layout='columns' if each column is "
        "a component, or layout='rows' if they run on as one."
    )
