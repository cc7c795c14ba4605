"""From scenarios to results."""

from typing import Literal, TypeAlias

from . import _arguments, _core
from ._jobs import Progress
from .errors import InputError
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


def _checked(scenario: object) -> _core.Scenario:
    if not isinstance(scenario, Scenario):
        remedy = "make one with Scenario.preset, Scenario.from_file or Scenario.from_dict"
        raise InputError(f"a {type(scenario).__name__} is no Scenario; {remedy}")
    return scenario._core


def _method(accuracy: object, tolerance: float | None, cells: int | None) -> dict[str, object]:
    if not isinstance(accuracy, str | None):
        raise InputError(f'`accuracy` is {accuracy!r}; give "draft", "standard" or "fine", or a number as `tolerance`')
    return {"accuracy": accuracy, "tolerance": tolerance, "cells": _arguments.count("cells", cells)}
