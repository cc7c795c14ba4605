"""Arguments as people give them, made into what the compiled part takes."""

import numbers
import os
from collections.abc import Mapping
from pathlib import Path
from typing import TypeAlias

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike, NDArray

from .errors import InputError

FilePath: TypeAlias = str | os.PathLike[str]


def plain(value: object) -> object:
    """A scenario's value as None, numbers, texts, lists and dicts."""
    if isinstance(value, pd.DataFrame | pd.Series | pd.Index | xr.DataArray):
        return plain(value.to_numpy())
    if isinstance(value, np.ndarray | np.generic):
        return plain(value.tolist())
    if isinstance(value, bool):
        return "on" if value else "off"
    if value is None or isinstance(value, str | float):
        return value
    if isinstance(value, numbers.Real):
        return float(value)
    if isinstance(value, os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple | range):
        return [plain(item) for item in value]
    raise InputError(f'a {type(value).__name__} is no value of a scenario; give a number, or a text such as "600 m"')


def floats(name: str, values: ArrayLike) -> NDArray[np.float64]:
    """An array of numbers, in which a masked one is NaN."""
    try:
        if np.iscomplexobj(values):
            raise TypeError("they are complex")
        if isinstance(values, np.ma.MaskedArray):
            values = np.ma.filled(values.astype(np.float64), np.nan)
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError) as error:
        raise InputError(f"`{name}` must be plain numbers: {error}") from None


def places(name: str, values: ArrayLike) -> list[list[float]]:
    """One place (x1, x2), or several."""
    array = floats(name, values)
    if array.size > 0 and (array.ndim not in (1, 2) or array.shape[-1] != 2):
        raise InputError(f"`{name}` takes places as pairs, such as [(5, 0), (5, 30)]")
    return [list(place) for place in array.reshape(-1, 2)]


def section(values: ArrayLike | None) -> list[list[float]] | None:
    ends = None if values is None else places("section_km", values)
    if ends is not None and len(ends) != 2:
        raise InputError("`section_km` takes the two ends of a line, such as [(5, 0), (5, 30)]")
    return ends


def count(name: str, value: int | None) -> int | None:
    if value is not None and not (isinstance(value, int | np.integer) and 1 <= value < 2**31):
        raise InputError(f"`{name}` is {value!r}; give a whole number from 1 on")
    return value


def ending_in(path: FilePath, suffix: str) -> Path:
    """Insisting on the suffix keeps a slip from replacing a file of another kind."""
    path = Path(path).expanduser()
    if path.suffix.lower() != suffix:
        raise InputError(f"{path} was left alone; end the name in {suffix}")
    return path
