"""What is solved: rock, fluid and duration."""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, Self, overload

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import _arguments, _core, _tables
from ._arguments import FilePath
from .errors import InputError, WriteError

_LAYER_POROSITY = re.compile(r"(layer\.\d+)\.porosity")
_NOT_GIVEN = object()


class Scenario:
    """A scenario that can be solved. Its keys are those of a scenario file, and `Scenario.describe_keys()` lists them.

    `Scenario(values)` is `Scenario.from_dict(values)`.
    """

    def __init__(self, values: Mapping[str, Any]) -> None:
        if not isinstance(values, Mapping):
            raise InputError("Scenario() takes a dict; for a name or a path, use Scenario.preset or Scenario.from_file")
        # An array needs the domain, so a placeholder stands in until the scenario is there.
        given = values.get("layer", [])
        layers = list(given) if isinstance(given, list | tuple) else [given]
        arrays = {}
        for index, layer in enumerate(layers):
            if isinstance(layer, Mapping) and _is_array(layer.get("porosity")):
                arrays[f"layer.{index + 1}.porosity"] = layer["porosity"]
                layers[index] = {**layer, "porosity": _typical(layer["porosity"])}
        self._core = _core.Scenario.from_value(_arguments.plain({**values, "layer": layers}))
        if arrays:
            self.set(arrays)

    @classmethod
    def _of(cls, core: _core.Scenario) -> Self:
        scenario = cls.__new__(cls)
        scenario._core = core
        return scenario

    @classmethod
    def preset(cls, name: str) -> Self:
        """A built-in scenario, such as "channel-drop"."""
        return cls._of(_core.Scenario.preset(name))

    @classmethod
    def from_dict(cls, values: Mapping[str, Any]) -> Self:
        """From nested dicts and lists, laid out as a scenario file is.

        >>> Scenario.from_dict({"domain": {"height_km": "600 m", "duration_myr": 1}, "layer": [{"porosity": 0.01}]})
        <Scenario: a column of 0.6 km for 1 Myr, 1 layer>
        """
        return cls(values)

    @classmethod
    def from_file(cls, path: FilePath) -> Self:
        """From a scenario file."""
        return cls._of(_core.Scenario.from_file(Path(path).expanduser()))

    @classmethod
    def from_toml(cls, text: str) -> Self:
        """From the text of a scenario file."""
        return cls._of(_core.Scenario.from_toml(text))

    @staticmethod
    def preset_names() -> list[str]:
        """The names that `Scenario.preset` takes."""
        return _core.Scenario.preset_names()

    @staticmethod
    def describe_keys() -> pd.DataFrame:
        """Every key with its label, unit, default, range and help. N stands for a number, counted from 1."""
        columns = ["key", "label", "unit", "default", "range", "help"]
        return pd.DataFrame(_core.Scenario.keys(), columns=columns).set_index("key")

    def get(self, key: str) -> Any:
        """The value in use under a key, in the unit that the key ends in. It is None for one that is absent."""
        return self._core.get(key)

    @overload
    def set(self, key: str, value: object, /) -> Self: ...

    @overload
    def set(self, changes: Mapping[str, object], /) -> Self: ...

    def set(self, key: str | Mapping[str, object], value: object = _NOT_GIVEN, /) -> Self:
        """Changes one value, or all those of a dict at once, and returns this same scenario.

        A number may come with its unit, as a text. None removes a key, and an array may stand for a layer's porosity.
        Only the outcome has to be valid. On an error the scenario stays as it was.

        >>> scenario = Scenario.preset("column-drop").set("domain.duration_myr", "500 kyr")
        >>> scenario.set({"layer.2.base_km": 12, "layer.2.porosity": "0.05 %"})["layer.2.porosity"]
        0.0005
        """
        if isinstance(key, Mapping) != (value is _NOT_GIVEN):
            raise InputError('give a key and its value, as in set("layer.1.porosity", 0.01), or one dict of them')
        changes: list[tuple[str, object]] = []
        arrays: dict[str, Any] = {}
        for name, given in key.items() if isinstance(key, Mapping) else [(key, value)]:
            layer = _LAYER_POROSITY.fullmatch(name)
            if layer and _is_array(given):
                arrays[f"{layer[1]}.table"] = given
                given = _typical(given)
            elif layer and given is not None and self._has_table(layer[1]):
                # The table would go on replacing the porosity.
                changes.append((f"{layer[1]}.table", None))
            changes.append((name, given))
        core = self._core.changed([(name, _arguments.plain(given)) for name, given in changes])
        if arrays:
            core = core.changed([(name, _tables.porosity_table(core, array)) for name, array in arrays.items()])
        self._core = core
        return self

    def _has_table(self, layer: str) -> bool:
        layers = self.get("layer")
        index = int(layer.removeprefix("layer.")) - 1
        return 0 <= index < len(layers) and "table" in layers[index]

    def set_porosity(
        self, layer: int, porosity: ArrayLike, *, x1_km: ArrayLike | None = None, x2_km: ArrayLike | None = None
    ) -> Self:
        """Gives a layer, counted from 1, a porosity that varies within it. Returns this same scenario.

        With `x2_km`, and for several columns `x1_km`, `porosity[i, j]` lies at `x2_km[i]` and `x1_km[j]`. An xarray
        brings its own coordinates `x2` and `x1`. Without any, the array's cells fill the domain, and its first row is
        the top, as in a picture. Between the values, porosity is interpolated linearly.
        """
        count = len(self.get("layer"))
        if layer not in range(1, count + 1):
            raise InputError(f"there is no layer {layer!r}; give a number from 1 to {count}")
        table = _tables.porosity_table(self._core, porosity, x1_km, x2_km)
        changes = [(f"layer.{layer}.table", table), (f"layer.{layer}.porosity", _typical(table["porosity"]))]
        self._core = self._core.changed(changes)
        return self

    def add(self, kind: str, /, **keys: object) -> Self:
        """Appends a "layer", "body", "fault", "anomaly", "source" or "tracer". Returns this same scenario.

        >>> Scenario.preset("column-uniform").add("layer", base_km=10, porosity=5e-4)["layer.2.base_km"]
        10.0
        """
        present = self.get(kind)
        if not isinstance(present, list):
            raise InputError(f"a scenario has one `{kind}`; change it with set")
        item = f"{kind}.{len(present) + 1}"
        return self.set({item: {}} | {f"{item}.{key}": value for key, value in keys.items()})

    def copy(self) -> Self:
        """A scenario that can be changed without changing this one."""
        return self._of(self._core)

    def to_dict(self) -> dict[str, Any]:
        """All values, defaults included, as `Scenario.from_dict` takes them."""
        return self._core.to_value()

    def to_toml(self) -> str:
        """The text of a scenario file."""
        return self._core.to_toml()

    def save(self, path: FilePath) -> None:
        """Writes a .toml file, which the window and the commands open."""
        path = _arguments.ending_in(path, ".toml")
        try:
            path.write_text(self.to_toml(), encoding="utf-8", newline="\n")
        except OSError as error:
            raise WriteError(f"cannot write {path}: {error.strerror}") from None

    def __getitem__(self, key: str) -> Any:
        return self.get(key)

    def __contains__(self, key: str) -> bool:
        try:
            return self.get(key) is not None
        except InputError:
            return False

    def __iter__(self) -> Iterator[str]:
        return iter(self.to_dict())

    def __setitem__(self, key: str, value: object) -> None:
        self.set(key, value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Scenario) and self._core == other._core

    def __reduce__(self) -> tuple[Any, ...]:
        return self.from_toml, (self.to_toml(),)

    def __repr__(self) -> str:
        values = self.to_dict()
        domain = values["domain"]
        shape = f"a section of {domain['width_km']:g} by" if "width_km" in domain else "a column of"
        title = f" {values['title']!r}" if "title" in values else ""
        layers = "1 layer" if len(values["layer"]) == 1 else f"{len(values['layer'])} layers"
        return f"<Scenario{title}: {shape} {domain['height_km']:g} km for {domain['duration_myr']:g} Myr, {layers}>"


def _is_array(value: object) -> bool:
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0


def _typical(porosities: Any) -> float:
    """The layer's own porosity beside its table. Values that are none are refused with the table, which names them."""
    values = _arguments.floats("porosity", porosities)
    usable = values[(values > 1e-12) & (values < 1)]
    return float(np.median(usable)) if usable.size else 0.001
