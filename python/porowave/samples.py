"""A result's values at many points."""

from collections.abc import Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _core
from .errors import InputError

# Python hears Ctrl-C between batches of so many points.
_BATCH = 16384


class Samples(Mapping[str, NDArray[np.float64]]):
    """Arrays of the points' shape, by name or as attributes: `samples["porosity"]` is `samples.porosity`.

    Porosity and pressure are there at once. The rest is worked out when it is first read, since tracing is slow. The
    first tracer is `tracer`, and any other `tracer_NAME`. Tracers also go by name:
    `La_fluid`, `La_enrichment`, `La/Sm`.
    """

    def __init__(self, solution: _core.Solution, t: ArrayLike, x1: ArrayLike, x2: ArrayLike) -> None:
        given = [_arguments.floats(name, values) for name, values in [("t", t), ("x1", x1), ("x2", x2)]]
        try:
            coordinates = np.broadcast_arrays(*given)
        except ValueError:
            shapes = ", ".join(str(values.shape) for values in given)
            remedy = "for every combination, give them as t[:, None, None], x1 and x2[:, None]"
            raise InputError(f"t, x1 and x2 have the shapes {shapes}, which do not broadcast; {remedy}") from None
        self._solution = solution
        self._shape = coordinates[0].shape
        self._points = np.stack(coordinates, axis=-1).reshape(-1, 3)
        self._known: dict[str, NDArray[np.float64]] = {}
        self._compute(["porosity", "pressure_mpa"])

    def _compute(self, names: Sequence[str]) -> None:
        values = np.empty((len(names), len(self._points)))
        for start in range(0, max(len(self._points), 1), _BATCH):
            columns = self._solution.sample(self._points[start : start + _BATCH], names)
            values[:, start : start + _BATCH] = [column for *_, column in columns]
        # The empty index makes a number of a single point's value.
        self._known.update({name: row.reshape(self._shape)[()] for name, row in zip(names, values, strict=True)})

    def __getitem__(self, name: str) -> NDArray[np.float64]:
        if name not in self._known:
            try:
                self._compute([name])
            except InputError as error:
                raise KeyError(str(error)) from None
        return self._known[name]

    def __getattr__(self, name: str) -> NDArray[np.float64]:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self[name]
        except KeyError as error:
            raise AttributeError(*error.args) from None

    def __contains__(self, name: object) -> bool:
        return name in self._solution.variables()

    def __iter__(self) -> Iterator[str]:
        return iter(self._solution.variables())

    def __len__(self) -> int:
        return len(self._solution.variables())

    def __dir__(self) -> list[str]:
        return [*super().__dir__(), *self]

    def __repr__(self) -> str:
        if self._shape == ():
            return "<Samples: " + ", ".join(f"{name} {value:.6g}" for name, value in self.items()) + ">"
        return f"<Samples of shape {self._shape}: {', '.join(self)}>"
