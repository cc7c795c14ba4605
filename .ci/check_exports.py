"""Reads every export with the readers that users have, and compares its values with `porowave sample`."""

import csv
import io
import subprocess
import sys
import tempfile
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import meshio  # type: ignore[import-untyped]
import numpy as np
import xarray
from numpy.typing import NDArray
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLUnstructuredGridReader

Array = NDArray[np.float64]

TITLE = "=1+1 <b> & ]]> -- é"
FIELDS = ["porosity", "pressure_mpa", "tracer", "tracer_<Sr> & Nd"]
WIDTH, HEIGHT, HORIZON, DURATION = 4.0, 12.0, 6.0, 0.3
FRAMES = 3


def scenario(is_column: bool) -> str:
    return f"""
title = "{TITLE}"
domain = {{ {"" if is_column else f"width_km = {WIDTH},"} height_km = {HEIGHT}, duration_myr = {DURATION} }}
layer = [{{ porosity = 0.001 }}, {{ base_km = {HORIZON}, porosity = 0.0006 }}]
anomaly = [{{ center_km = {[4] if is_column else [1.5, 4]}, radius_km = {[1] if is_column else [1, 1]}, amplitude = 1e-3 }}]
tracer = [{{ name = "first", partition = 0.001 }}, {{ name = "<Sr> & Nd", partition = 0.1 }}]
"""


@dataclass
class Case:
    """One result, and the program that exports it."""

    binary: str
    result: Path
    is_column: bool
    is_fitted: bool

    def run(self, *arguments: object) -> str:
        command = [self.binary, *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, encoding="utf-8", timeout=120, check=False)
        assert done.returncode == 0, done.stderr
        return done.stdout

    def export(self, suffix: str, *options: object) -> Path:
        path = self.result.with_suffix(suffix)
        self.run("export", self.result, "-o", path, *options)
        return path

    def compare(self, events: Array, values: dict[str, Any], tolerance: float) -> None:
        """Checks values at rows of (time, x1, x2), relative to each field's greatest."""
        points = self.result.with_name("points.csv")
        np.savetxt(points, events, delimiter=",", header="time_myr,x1_km,x2_km", comments="")
        sampled = columns(self.run("sample", self.result, "--points", points))
        for field in FIELDS:
            error = np.abs(values[field] - sampled[field]).max()
            assert error <= tolerance * np.abs(sampled[field]).max() + 1e-12, (self.result.name, field, error)

    def check_provenance(self, text: str) -> None:
        assert f"Porowave {self.run('--version').split()[-1]}" in text
        assert tomllib.loads(text) == tomllib.loads(self.run("info", self.result, "--scenario"))
        assert tomllib.loads(text)["title"] == TITLE


def columns(text: str) -> dict[str, Array]:
    header, *rows = csv.reader(line for line in io.StringIO(text) if not line.startswith("#"))
    return dict(zip(header, np.array(rows, dtype=np.float64).T, strict=True))


def read_grid(case: Case, path: Path, shape: str, measure: str, total: float) -> Any:
    """Reads a .vtu with both readers, which must agree, and checks that its cells fill the domain."""
    case.check_provenance(ElementTree.parse(path).getroot().attrib["provenance"])
    reader = vtkXMLUnstructuredGridReader()
    reader.SetFileName(str(path))
    sizes = vtkCellSizeFilter()
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    grid, mesh = reader.GetOutput(), meshio.read(path)
    assert [block.type for block in mesh.cells] == [shape]
    assert np.array_equal(as_array(grid.GetPoints().GetData()), mesh.points)
    for name in [*FIELDS, "flux_m_per_yr"]:
        assert np.array_equal(as_array(grid.GetPointData().GetArray(name)), mesh.point_data[name])
    assert np.array_equal(as_array(grid.GetCellData().GetArray("refinement_level")), levels(mesh))
    measures = as_array(sizes.GetOutput().GetCellData().GetArray(measure))
    assert measures.min() > 0 and np.isclose(measures.sum(), total, rtol=1e-6), (measures.min(), measures.sum())
    return mesh


def as_array(array: Any) -> Array:
    return np.asarray(vtk_to_numpy(array), dtype=np.float64)  # type: ignore[no-untyped-call]


def levels(mesh: Any) -> Array:
    return np.asarray(mesh.cell_data["refinement_level"][0], dtype=np.float64)


def compare_corners(case: Case, mesh: Any, time: float | None) -> None:
    """Compares the corners of a spread of cells with samples just inside those cells."""
    cells = mesh.cells[0].data
    cells = cells[:: max(1, len(cells) // 500)]
    corners = mesh.points[cells]
    inside = (corners + 1e-4 * (corners.mean(axis=1, keepdims=True) - corners)).reshape(-1, 3)
    # The initial state is exact, and not the limit of the later ones.
    times = np.where(corners[..., 2].ravel() == 0, 0, inside[:, 2]) if time is None else np.full(len(inside), time)
    values = {field: mesh.point_data[field][cells.ravel()] for field in FIELDS}
    case.compare(np.column_stack([times, inside[:, :2]]), values, 1e-3)


def check_series(case: Case) -> None:
    path = case.export(".pvd", "--frames", FRAMES, "--resolution", 40)
    index = ElementTree.parse(path).getroot()
    case.check_provenance(index.attrib["provenance"])
    frames = {float(frame.attrib["timestep"]): path.parent / frame.attrib["file"] for frame in index.iter("DataSet")}
    assert np.allclose(list(frames), np.linspace(0, DURATION, FRAMES))
    layout = ("line", "Length", HEIGHT) if case.is_column else ("triangle", "Area", WIDTH * HEIGHT)
    for time, file in frames.items():
        mesh = read_grid(case, file, *layout)
        assert mesh.field_data["TimeValue"][0] == time
        compare_corners(case, mesh, time)
        if case.is_fitted:
            on_horizon = mesh.point_data["porosity"][np.abs(mesh.points[:, 1] - HORIZON) < 1e-9]
            assert on_horizon.max() > 1.2 * on_horizon.min(), "the jump is smeared"


def check_space_time(case: Case) -> None:
    layout = (
        ("quad", "Area", HEIGHT * DURATION) if case.is_column else ("hexahedron", "Volume", WIDTH * HEIGHT * DURATION)
    )
    mesh = read_grid(case, case.export(".vtu"), *layout)
    compare_corners(case, mesh, None)
    assert (levels(mesh).max() > 0) == case.is_fitted


def check_netcdf(case: Case) -> None:
    with xarray.open_dataset(case.export(".nc", "--frames", FRAMES, "--resolution", 30), engine="scipy") as data:
        case.check_provenance(data.attrs["scenario"])
        assert data.attrs["title"] == TITLE and data.attrs["Conventions"] == "CF-1.8"
        assert dict(data.sizes) == {"time": FRAMES, "x2": 30} | ({} if case.is_column else {"x1": 10})
        assert [data[name].attrs["units"] for name in ["time", "x2", "pressure_mpa"]] == ["Myr", "km", "MPa"]
        # Far from the pulse, buoyancy alone drives the flux: k (1 - porosity) Δρ g.
        assert data["time"].attrs["axis"] == "T" and all(time == round(time, 12) for time in data["time"].values)
        flux = float(data["flux_x2"].isel(time=1, x2=-1).mean())
        assert np.isclose(flux, 1e-17 * 0.6**3 * 5000 * 365.25 * 86400, rtol=0.1), flux
        time, x2, x1 = np.meshgrid(data["time"], data["x2"], data.get("x1", 0.0), indexing="ij")
        names = [*FIELDS[:3], "tracer__Sr____Nd"]
        values = {field: data[name].to_numpy().ravel() for field, name in zip(FIELDS, names, strict=True)}
        case.compare(np.column_stack([time.ravel(), x1.ravel(), x2.ravel()]), values, 1e-6)


def check_table(case: Case, *options: object) -> dict[str, Array]:
    text = case.export(".csv", *options).read_text(encoding="utf-8")
    case.check_provenance("".join(line[1:] for line in io.StringIO(text) if line.startswith("#")))
    table = columns(text)
    case.compare(np.column_stack([table["time_myr"], table["x1_km"], table["x2_km"]]), table, 1e-8)
    return table


def check_tables(case: Case) -> None:
    section = check_table(case, "--time", 0.1)
    assert set(section["time_myr"]) == {0.1} and list(section["x2_km"][[0, -1]]) == [0, HEIGHT]
    probes = check_table(case, "--probe", "1,5", "--probe", "2,7")
    assert set(probes["x2_km"]) == {5, 7} and list(probes["time_myr"][[0, -1]]) == [0, DURATION]


def main(binary: str) -> None:
    with tempfile.TemporaryDirectory() as folder:
        for name, is_column, cells in [("section", False, 0), ("column", True, 0), ("fd", False, 8), ("fd1", True, 50)]:
            case = Case(binary, Path(folder, f"{name} & co.pwr"), is_column, is_fitted=cells == 0)
            source = case.result.with_suffix(".toml")
            source.write_text(scenario(is_column), encoding="utf-8")
            method = ["--method", "finite-difference", "--cells", cells] if cells else ["--accuracy", "standard"]
            case.run("run", source, "-o", case.result, *method)
            for check in [check_series, check_space_time, check_netcdf, check_tables]:
                check(case)
            print(f"{name}: all exports agree with `porowave sample`")


if __name__ == "__main__":
    main(sys.argv[1])
