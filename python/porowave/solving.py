"""From scenarios to results."""

import json
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Literal, TypeAlias

import pandas as pd

from . import _arguments, _core, _jobs
from ._arguments import FilePath
from ._jobs import Progress
from .errors import InputError, PorowaveWarning
from .result import Result
from .scenario import Scenario

Accuracy: TypeAlias = Literal["draft", "standard", "fine"]


def solve(
    scenario: Scenario,
    accuracy: Accuracy | None = None,
    *,
    tolerance: float | None = None,
    cells: int | None = None,
    progress: Progress = None,
    threads: int | None = None,
) -> Result:
    """Solves a scenario to its end, or as far as the model allows. Other Python threads run meanwhile.

    Args:
        accuracy: The error to stay under: "draft" (3 %), "standard" (1 %, the default) or "fine" (0.25 %).
        tolerance: Any other relative error, in its place.
        cells: The classical finite-difference baseline, with so many cells across a section or along a column.
        progress: Whether to show a bar, or a function that hears the share that is done. By default a run of more than
            a second shows a bar in a terminal or a notebook.
        threads: How many to use. The default is all cores.

    Raises:
        InputError: The scenario or an option cannot be used.
        Interrupted: After Ctrl-C. `interrupted_result()` then has the part that was computed.

    Warns:
        PorowaveWarning: For each of the result's warnings, such as an early end.
    """
    method = _method(accuracy, tolerance, cells)
    return Result(_core.Solution.unsolved(_checked(scenario), method))._advance(progress, threads)


def interrupted_result() -> Result:
    """What the last run that Ctrl-C stopped had computed. Its `resume()` goes on."""
    if Result._last_interrupted is None:
        raise InputError("no run has been interrupted")
    return Result._last_interrupted


def sweep(
    scenario: Scenario,
    varied: Mapping[str, str | Iterable[object]],
    folder: FilePath,
    accuracy: Accuracy | None = None,
    *,
    tolerance: float | None = None,
    cells: int | None = None,
    progress: Progress = None,
    threads: int | None = None,
) -> pd.DataFrame:
    """Solves every combination of some values, as `porowave sweep` does, and returns the table of their measures.

    Each key has a list of values, or a text such as "1e18:1e19:5". The folder keeps every result, and the same call
    goes on after Ctrl-C.
    """
    core = _checked(scenario)
    method = _method(accuracy, tolerance, cells)
    axes = [(key, _listed(values)) for key, values in varied.items()]
    folder = Path(folder).expanduser()
    _jobs.finish(lambda job: _core.sweep(core, axes, method, folder, job), progress, threads)
    table = pd.read_csv(folder / "sweep.csv", index_col="case", dtype={"message": str}).fillna({"message": ""})
    noted = table["message"][table["message"] != ""]
    if len(noted) > 0:
        message = f"{len(noted)} of {len(table)} cases have a message in the table. Case {noted.index[0]}: "
        warnings.warn(PorowaveWarning(message + noted.iloc[0], "sweep"), stacklevel=2)
    return table


def _listed(values: object) -> str:
    """As `--vary` takes them."""
    if isinstance(values, Iterable) and not isinstance(values, str):
        return ", ".join(_typed(_arguments.plain(value)) for value in values)
    return _typed(_arguments.plain(values))


def _typed(value: object) -> str:
    if isinstance(value, list):
        return f"[{_listed(value)}]"
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {json.dumps(item)}" for key, item in value.items()) + " }"
    return "none" if value is None else str(value)


def _checked(scenario: object) -> _core.Scenario:
    if not isinstance(scenario, Scenario):
        remedy = "make one with Scenario.preset, Scenario.from_file or Scenario.from_dict"
        raise InputError(f"a {type(scenario).__name__} is no Scenario; {remedy}")
    return scenario._core


def _method(accuracy: object, tolerance: float | None, cells: int | None) -> dict[str, object]:
    if not isinstance(accuracy, str | None):
        raise InputError(f'`accuracy` is {accuracy!r}; give "draft", "standard" or "fine", or a number as `tolerance`')
    return {"accuracy": accuracy, "tolerance": tolerance, "cells": _arguments.count("cells", cells)}
