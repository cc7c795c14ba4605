"""Series as pandas and xarray have them."""

from collections.abc import Sequence

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _core
from .errors import InputError
from .samples import Samples


def table(columns: Sequence[tuple[str, str, str, NDArray[np.float64]]]) -> pd.DataFrame:
    """With each column's unit and label in `attrs`."""
    frame = pd.DataFrame({name: values for name, _, _, values in columns})
    frame.attrs["units"] = {name: unit for name, _, unit, _ in columns}
    frame.attrs["labels"] = {name: label for name, label, _, _ in columns}
    return frame


def dataset(
    solution: _core.Solution, frames: int | None, resolution: int | None, times: ArrayLike | None, names: Sequence[str]
) -> xr.Dataset:
    grid = solution.regular_grid(_arguments.count("frames", frames), _arguments.count("resolution", resolution))
    time, x1, x2 = (np.array(axis) for axis in grid)
    if times is not None:
        if frames is not None:
            raise InputError("give `frames` or `times_myr`, and not both")
        time = _arguments.floats("times_myr", times).ravel()
    headings = solution.sample(np.empty((0, 3)), names)
    values = {name: np.empty((len(time), len(x2), len(x1))) for name in names}
    for frame, instant in enumerate(time):
        samples = Samples(solution, instant, x1, x2[:, None])
        for name in names:
            values[name][frame] = samples[name]
    described = zip(names, headings, strict=True)
    dimensions = ("time", "x2", "x1")
    data = xr.Dataset(
        {name: (dimensions, values[name], _described(label, unit)) for name, (_, label, unit, _) in described},
        coords={
            "time": ("time", time, _described("time since the start", "Myr")),
            "x2": ("x2", x2, _described("height above the bottom", "km")),
            "x1": ("x1", x1, _described("distance from the left side or the axis", "km")),
        },
    )
    is_column = solution.scenario().get("domain.width_km") is None
    return data.squeeze("x1", drop=True) if is_column else data


def _described(label: str, unit: str) -> dict[str, str]:
    # xarray would put a unit "1" on every axis.
    return {"long_name": label, "units": unit} if unit else {"long_name": label}
