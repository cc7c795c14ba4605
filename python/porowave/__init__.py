"""Porosity waves and fluid channels in layered rock.

>>> scenario = Scenario.preset("column-drop").set("layer.2.porosity", "0.06 %")
>>> result = solve(scenario, accuracy="draft")
>>> below, above = result.sample(1.5, 0, [9.999, 10.001]).porosity
>>> bool(below > 1.3 * above)
True

Lengths are in km, times in million years and pressures in MPa. `x1` runs to the right, and `x2` upward from the bottom.
"""

from . import _core
from .answers import Answer, Chance, Convergence, Found, Ranking
from .errors import InputError, Interrupted, PorowaveError, PorowaveWarning, WriteError
from .questions import chance, converge, find, rank, sweep
from .records import Finding, Mesh, Picture, Seal, Summary
from .result import Result
from .samples import Samples
from .scenario import Scenario
from .solving import interrupted_result, solve

__version__: str = _core.VERSION

__all__ = [
    "Answer",
    "Chance",
    "Convergence",
    "Finding",
    "Found",
    "InputError",
    "Interrupted",
    "Mesh",
    "Picture",
    "PorowaveError",
    "PorowaveWarning",
    "Ranking",
    "Result",
    "Samples",
    "Scenario",
    "Seal",
    "Summary",
    "WriteError",
    "chance",
    "converge",
    "find",
    "interrupted_result",
    "rank",
    "solve",
    "sweep",
]
