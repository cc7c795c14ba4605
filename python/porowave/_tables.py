"""A layer's porosity table, from an array."""

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike

from . import _arguments, _core
from .errors import InputError


def porosity_table(
    scenario: _core.Scenario, porosity: ArrayLike, x1_km: ArrayLike | None = None, x2_km: ArrayLike | None = None
) -> dict[str, list[float]]:
    """The keys of `[layer.table]`, as `Scenario.set_porosity` describes them."""
    if isinstance(porosity, xr.DataArray) and x1_km is None and x2_km is None:
        if set(porosity.dims) not in ({"x2"}, {"x1", "x2"}) or any(dim not in porosity.coords for dim in porosity.dims):
            raise InputError(f"the array has the dimensions {porosity.dims}; give it the coordinates x2 and perhaps x1")
        porosity = porosity.transpose("x2", ...)
        x1_km = porosity["x1"] if "x1" in porosity.dims else None
        x2_km = porosity["x2"]
    if isinstance(porosity, pd.Series | pd.DataFrame) and x2_km is None and not _is_unlabelled(porosity.index):
        raise InputError("its index may be heights or depths; give the heights as `x2_km` in set_porosity")
    values = _arguments.floats("porosity", porosity)
    if values.ndim not in (1, 2) or values.size == 0:
        raise InputError(f"the array has the shape {values.shape}; give rows of porosities, or one for each height")
    values = values.reshape(len(values), -1)
    if x1_km is None and x2_km is None:
        return scenario.porosity_table(values.ravel().tolist(), values.shape[1])

    unusable = np.argwhere(~((values > 0) & (values < 1)))
    if len(unusable) > 0:
        row, column = unusable[0]
        place = f"in row {row + 1}, column {column + 1}"
        raise InputError(f"the array has {values[row, column]:g} {place}; give porosities above 0 and below 1")
    table = {}
    for axis, (name, given) in enumerate([("x2_km", x2_km), ("x1_km", x1_km)]):
        if given is None and name == "x1_km" and values.shape[1] == 1:
            continue
        nodes = np.empty(0) if given is None else _arguments.floats(name, given)
        if nodes.shape != (values.shape[axis],):
            lines = ["row", "column"][axis]
            raise InputError(f"the array has the shape {values.shape}; give `{name}` one number for each {lines}")
        order = np.argsort(nodes)
        values = values.take(order, axis)
        table[name] = nodes[order].tolist()
    return {**table, "porosity": values.ravel().tolist()}


def _is_unlabelled(index: pd.Index) -> bool:
    return index.equals(pd.RangeIndex(len(index)))
