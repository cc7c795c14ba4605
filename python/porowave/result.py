"""The stored space-time solution."""

import json
import tempfile
import warnings
from collections.abc import Sequence
from dataclasses import fields as dataclass_fields
from pathlib import Path
from typing import Any, ClassVar, Literal, Self, TypeAlias

import numpy as np
import pandas as pd
import xarray as xr
from numpy.typing import ArrayLike, NDArray

from . import _arguments, _core, _frames, _jobs
from ._arguments import FilePath
from ._jobs import Progress
from .errors import InputError, Interrupted, PorowaveWarning
from .records import Finding, Mesh, Picture, Seal, Summary
from .samples import Samples
from .scenario import Scenario

View: TypeAlias = Literal[
    "results",
    "maps",
    "sections",
    "probes",
    "grid",
    "solid",
    "solver",
    "crossings",
    "spider",
    "ratios",
    "composition",
    "ore",
]
Phase: TypeAlias = Literal["bulk", "fluid", "solid"]
Reservoir: TypeAlias = Literal["primitive-mantle", "chondrite", "depleted-mantle", "morb", "lower-crust", "start"]
ElementTable: TypeAlias = Literal["gains", "ore", "spider", "composition"]
Flow: TypeAlias = Literal["hidden", "arrows", "streamlines", "particles", "excess-arrows"]

_SCREEN_DPI = 130


class Result:
    """Porosity, pressure, flux and tracers at every place and time computed. `solve` and `Result.open` give one."""

    _last_interrupted: ClassVar["Result | None"] = None

    def __init__(self, solution: _core.Solution) -> None:
        self._core = solution

    @classmethod
    def open(cls, path: FilePath) -> Self:
        """Reads a .pwr file, such as the window and `porowave run` write, and passes its warnings on."""
        result = cls(_core.Solution.open(Path(path).expanduser()))
        result._warn(stacklevel=3)
        if not result.is_complete and not any(warning.time_myr >= result.time_myr for warning in result.warnings):
            message = f"{path} holds {result._extent()}. Call resume() to go on."
            warnings.warn(PorowaveWarning(message, "incomplete", result.time_myr), stacklevel=2)
        return result

    def save(self, path: FilePath) -> None:
        """Writes a .pwr file, with the scenario inside."""
        self._core.save(_arguments.ending_in(path, ".pwr"))

    @property
    def scenario(self) -> Scenario:
        """A copy of the scenario that this solves."""
        return Scenario._of(self._core.scenario())

    @property
    def summary(self) -> Summary:
        """Size, accuracy and warnings."""
        values = json.loads(self._core.report())[0]
        return Summary(**{field.name: values[field.name] for field in dataclass_fields(Summary)})

    @property
    def warnings(self) -> list[PorowaveWarning]:
        """What you should know before trusting the result."""
        return [
            PorowaveWarning(own["message"], own["kind"], own["time_myr"], own["place_km"] and tuple(own["place_km"]))
            for own in json.loads(self._core.report())[1]
        ]

    @property
    def findings(self) -> list[Finding]:
        """What the result shows that is easily missed."""
        found = json.loads(self._core.report())[2]
        return [Finding(own["topic"], own["since_myr"], own["message"], own.get("peak_mpa")) for own in found]

    @property
    def times_myr(self) -> NDArray[np.float64]:
        """The start, and the end of each time slab. The result is known between them as well."""
        return np.array(self._core.times_myr())

    @property
    def time_myr(self) -> float:
        """The time reached."""
        return self._core.times_myr()[-1]

    @property
    def is_complete(self) -> bool:
        """Whether the scenario's whole duration is covered."""
        return self.summary.complete

    def resume(self, *, progress: Progress = None, threads: int | None = None) -> Self:
        """Computes what is missing of the duration, and returns this same result. See `solve` for the options."""
        return self._advance(progress, threads)

    def extend(self, duration_myr: float | str, *, progress: Progress = None, threads: int | None = None) -> Self:
        """Lengthens the duration to this, computes the rest, and returns this same result."""
        self._core = self.with_scenario(self.scenario.set("domain.duration_myr", duration_myr))._core
        return self._advance(progress, threads)

    def with_scenario(self, scenario: Scenario) -> Self:
        """The same flow under a scenario with other tracers, names or duration. Nothing is solved again."""
        return type(self)(self._core.with_scenario(scenario._core))

    def _advance(self, progress: Progress, threads: int | None) -> Self:
        self._core, is_interrupted = _jobs.run(self._core.advanced, progress, threads)
        if is_interrupted:
            Result._last_interrupted = self
            remedy = "porowave.interrupted_result() has that part, and its resume() goes on"
            interruption = Interrupted(f"stopped after {self._extent()}; {remedy}")
            interruption.result = self
            raise interruption
        self._warn(stacklevel=4)
        return self

    def _warn(self, stacklevel: int) -> None:
        beyond_model = [own for own in self.findings if own.topic != "sill"]
        for warning in self.warnings + [PorowaveWarning(own.message, own.topic, own.since_myr) for own in beyond_model]:
            warnings.warn(warning, stacklevel=stacklevel)

    def sample(self, t: ArrayLike, x1: ArrayLike, x2: ArrayLike) -> Samples:
        """The values at times in Myr and places in km, which broadcast against each other as in NumPy.

        A column ignores `x1`. A place on a horizon belongs to the layer above.
        """
        return Samples(self._core, t, x1, x2)

    def to_xarray(
        self,
        *,
        frames: int | None = None,
        resolution: int | None = None,
        times_myr: ArrayLike | None = None,
        variables: str | Sequence[str] | None = None,
    ) -> xr.Dataset:
        """The result on the regular grid of a NetCDF export, over `time`, `x2` and, in a section, `x1`.

        It has 21 `frames`, or those at `times_myr`. The longer side has a `resolution` of 150 cells, and a column 1000.
        Leaving the tracers out of `variables` makes it much quicker.
        """
        names = self._core.variables() if variables is None else _names(variables)
        data = _frames.dataset(self._core, frames, resolution, times_myr, names)
        summary = self.summary
        return data.assign_attrs(
            title=summary.title,
            source=f"Porowave {_core.VERSION}, {summary.method}",
            warnings=" ".join(summary.warnings),
            scenario=self.scenario.to_toml(),
        )

    def measures(self) -> pd.DataFrame:
        """The numbers of a sweep's table at the time reached, each with its `value`, `unit` and `label`."""
        frame = pd.DataFrame(self._core.measures(), columns=["name", "value", "unit", "label"])
        return frame.astype({"value": float}).set_index("name")

    def profile(self, time_myr: float | None = None, section_km: ArrayLike | None = None) -> pd.DataFrame:
        """The values along a line between two places, with points on both sides of each jump.

        By default it is taken at the end, upward through the middle.
        """
        return _frames.table(self._core.profile(self._time(time_myr), _arguments.section(section_km)))

    def history(self, x1_km: float, x2_km: float) -> pd.DataFrame:
        """The values at one place, over time."""
        return _frames.table(self._core.history(x1_km, x2_km))

    def crossings(self) -> pd.DataFrame:
        """The fluid that has crossed each horizon and side, over time."""
        return _frames.table(self._core.crossings())

    def seals(self) -> list[Seal]:
        """The verdict on each layer that holds the fluid back, in the order in which the fluid meets them."""
        return [Seal(**numbers, verdict=verdict) for numbers, verdict in json.loads(self._core.seals())]

    def elements(
        self,
        table: ElementTable,
        *,
        time_myr: float | None = None,
        probes_km: ArrayLike = (),
        phase: Phase = "bulk",
        reservoir: Reservoir | None = None,
    ) -> pd.DataFrame:
        """What the flow has done to the elements, by default at the end, as `porowave export --elements` writes it.

        `"gains"` has each layer's gain, and `"ore"` the rock above the scenario's enrichment. `"spider"` has a `phase`
        at each of `probes_km`, over a `reservoir`. `"composition"` has the fluid that crosses each horizon and side.
        """
        places = _arguments.places("probes_km", probes_km)
        options = {"time_myr": time_myr, "probes_km": places, "phase": phase, "reservoir": reservoir}
        labels, columns = self._core.elements(table, options)
        frame = _frames.table(columns)
        for position, (name, words) in enumerate(labels):
            frame.insert(position, name, words)
        return frame

    def slab_statistics(self) -> pd.DataFrame:
        """What the solver did in each time slab."""
        counts = ["slab", "cells", "unknowns", "iterations", "max_time_level"]
        return _frames.table(self._core.slab_statistics()).astype(dict.fromkeys(counts, int))

    def mesh(self, time_myr: float | None = None) -> Mesh:
        """The adaptive mesh at a time, by default at the end."""
        (start, end), points, corners_per_cell, corners, columns = self._core.mesh(self._time(time_myr))
        of_cells = {name: values for name, _, _, values in columns}
        return Mesh(
            span_myr=(start, end),
            points_km=points.reshape(-1, 2),
            cells=corners.astype(np.intp).reshape(-1, corners_per_cell),
            refinement_level=of_cells["refinement_level"].astype(np.intp),
            time_step_myr=of_cells["time_step_myr"],
            error_indicator=of_cells["error_indicator"],
        )

    def export(
        self,
        path: FilePath,
        *,
        frames: int | None = None,
        resolution: int | None = None,
        time_myr: float | None = None,
        section_km: ArrayLike | None = None,
        probes_km: ArrayLike = (),
        slabs: bool = False,
        crossings: bool = False,
        elements: ElementTable | None = None,
        phase: Phase = "bulk",
        reservoir: Reservoir | None = None,
        variables: str | Sequence[str] = (),
        progress: Progress = None,
    ) -> None:
        """Writes a .pvd, .vtu, .nc or .csv file, with the options of `porowave export`."""
        options = {
            "frames": _arguments.count("frames", frames),
            "resolution": _arguments.count("resolution", resolution),
            "time_myr": time_myr,
            "section_km": _arguments.section(section_km),
            "probes_km": _arguments.places("probes_km", probes_km),
            "slabs": slabs,
            "crossings": crossings,
            "elements": elements,
            "phase": phase,
            "reservoir": reservoir,
            "variables": _names(variables),
        }
        _jobs.finish(lambda job: self._core.export(Path(path).expanduser(), options, job), progress)

    def plot(
        self,
        path: FilePath | None = None,
        *,
        view: View = "results",
        fields: str | Sequence[str] = (),
        times_myr: ArrayLike = (),
        section_km: ArrayLike | None = None,
        probes_km: ArrayLike = (),
        phase: Phase = "bulk",
        reservoir: Reservoir | None = None,
        log: bool | None = None,
        range: tuple[float, float] | None = None,
        flow: Flow = "hidden",
        exaggeration: float = 1.0,
        width_mm: float | None = None,
        dpi: float | None = None,
        frames: int | None = None,
        progress: Progress = None,
    ) -> Picture | None:
        """Writes a figure (.png, .svg, .pdf) or a movie (.apng, .mp4, .gif), with the options of `porowave plot`.

        Without a path it returns a picture, which Jupyter shows.
        """
        if range is not None and _arguments.floats("range", range).shape != (2,):
            raise InputError("`range` takes the two ends of the colour scale, such as (0.001, 0.003)")
        options = {
            "view": view,
            "fields": _names(fields),
            "times_myr": _arguments.floats("times_myr", times_myr).ravel().tolist(),
            "section_km": _arguments.section(section_km),
            "probes_km": _arguments.places("probes_km", probes_km),
            "phase": phase,
            "reservoir": reservoir,
            "log": log,
            "range": range,
            "flow": flow,
            "exaggeration": exaggeration,
            "width_mm": width_mm,
            "dpi": _SCREEN_DPI if dpi is None and path is None else dpi,
            "frames": _arguments.count("frames", frames),
        }
        with tempfile.TemporaryDirectory() as folder:
            target = Path(folder, "figure.png") if path is None else Path(path).expanduser()
            warning = _jobs.finish(lambda job: self._core.plot(target, options, job), progress)
            if warning:
                warnings.warn(PorowaveWarning(warning, "missing_letters"), stacklevel=2)
            return Picture(target.read_bytes()) if path is None else None

    def _time(self, time_myr: float | None) -> float:
        return self.time_myr if time_myr is None else time_myr

    def _extent(self) -> str:
        summary = self.summary
        return f"{summary.time_myr:.4g}{'' if summary.complete else f' of {summary.duration_myr:.4g}'} Myr"

    def __repr__(self) -> str:
        summary = self.summary
        title = f" {summary.title!r}" if summary.title else ""
        estimate = "" if summary.error_estimate is None else f", error estimate {100 * summary.error_estimate:.2g} %"
        remarks = "".join(f"\n  warning: {warning}" for warning in summary.warnings)
        remarks += "".join(f"\n  finding: {finding}" for finding in summary.findings)
        return f"<Result{title}: {self._extent()}, {summary.method}{estimate}{remarks}>"

    def _repr_png_(self) -> bytes | None:
        picture = self.plot(progress=False)
        return picture.png if picture else None

    def __reduce__(self) -> tuple[Any, ...]:
        with tempfile.TemporaryDirectory() as folder:
            self.save(Path(folder, "result.pwr"))
            return _from_bytes, (Path(folder, "result.pwr").read_bytes(),)


def _from_bytes(content: bytes) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "result.pwr").write_bytes(content)
        return Result(_core.Solution.open(Path(folder, "result.pwr")))


def _names(names: str | Sequence[str]) -> list[str]:
    return [names] if isinstance(names, str) else list(names)
