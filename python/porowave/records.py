"""Plain values that a result gives."""

from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray


@dataclass(frozen=True)
class Summary:
    """The figures that `porowave info` prints."""

    title: str
    method: str
    complete: bool
    time_myr: float
    duration_myr: float
    slabs: int
    cells: int
    """The most that any slab has."""
    unknowns: int
    iterations: int
    max_time_level: int
    error_estimate: float | None
    """Relative, of porosity and pressure at the time reached. Finite differences have none."""
    mass_defect: float
    seconds: float
    warnings: list[str]
    findings: list[str]


@dataclass(frozen=True)
class Finding:
    """Something that the result shows and that is easily missed. It is no fault of the result."""

    topic: str
    """It is "fracture", "suction", "sill", or "validity" for rock that is too porous for the model."""
    since_myr: float
    message: str
    peak_mpa: float | None = None
    """For a fracture, the most by which the fluid has exceeded the overburden."""


@dataclass(frozen=True)
class Seal:
    """What has become of a layer that holds the fluid back."""

    layer: int
    """Counted from 1."""
    name: str
    entered_myr: float | None
    crossed_myr: float | None
    reach_km: float
    """How far the fluid has come into it, where that is furthest."""
    thickness_km: float
    entered_share: float | None
    """Of all injected fluid. It is None if nothing was injected."""
    passed_share: float | None
    fracture_margin_mpa: float | None
    """It is negative if the rock would fracture."""
    verdict: str


@dataclass(frozen=True, eq=False)
class Mesh:
    """The cells of one time slab. In a section, `matplotlib.pyplot.triplot(*points_km.T, cells)` draws them."""

    span_myr: tuple[float, float]
    points_km: NDArray[np.float64]
    """One row of x1 and x2 for each point."""
    cells: NDArray[np.intp]
    """One row of point indices for each cell: three in a section, and two in a column."""
    refinement_level: NDArray[np.intp]
    time_step_myr: NDArray[np.float64]
    error_indicator: NDArray[np.float64]
    """Each cell's share of the error budget."""


@dataclass(frozen=True)
class Picture:
    """A figure that Jupyter shows."""

    png: bytes = field(repr=False)

    def _repr_png_(self) -> bytes:
        return self.png
