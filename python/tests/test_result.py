import io
import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import porowave
from porowave import InputError, PorowaveWarning, Result, Scenario


def test_the_numbers_are_those_of_the_program(program, section, tmp_path):
    points = pd.DataFrame(np.random.default_rng(1).uniform(0, [1.5, 10, 30], (300, 3)))
    points.loc[300] = [1.5, 5, 10]
    points.to_csv(tmp_path / "points.csv", header=["time_myr", "x1_km", "x2_km"], index=False)
    section.save(tmp_path / "from python.pwr")
    program("run", "channel-drop", "--accuracy", "draft", "-o", tmp_path / "from the program.pwr")
    for name in ["from python.pwr", "from the program.pwr"]:
        printed = pd.read_csv(
            io.StringIO(program("sample", tmp_path / name, "--points", tmp_path / "points.csv").stdout)
        )
        for result in [section, Result.open(tmp_path / name)]:
            samples = result.sample(*points.to_numpy().T)
            for variable in ["porosity", "pressure_mpa", "tracer"]:
                # The program prints nine digits.
                np.testing.assert_allclose(samples[variable], printed[variable], rtol=5e-9)


def test_points_broadcast(section):
    t, x1, x2 = np.array([0.5, 1.5]), np.linspace(0, 10, 3), np.linspace(0, 30, 9000)
    samples = section.sample(t[:, None, None], x1, x2[:, None])
    assert samples.porosity.shape == samples["flux_x2"].shape == (2, 9000, 3)
    one = section.sample(1.5, 5, x2[4000])
    assert isinstance(one.porosity, float)
    assert (one.porosity, one.pressure_mpa) == (samples.porosity[1, 4000, 1], samples.pressure_mpa[1, 4000, 1])
    assert section.sample([], 5, 5).tracer.shape == (0,)


@pytest.mark.parametrize(
    "point, reason",
    [
        ((2, 5, 5), "`time_myr` is 2, outside the time computed"),
        ((1, 5, [5, np.nan]), "`x2_km` is NaN"),
        ((1, [1, 2], [1, 2, 3]), "do not broadcast"),
        (("1 Myr", 5, 5), "plain numbers"),
    ],
)
def test_a_point_that_is_none_is_refused(section, point, reason):
    with pytest.raises(InputError, match=reason):
        section.sample(*point)


def test_a_misspelt_variable_gets_a_hint(column):
    with pytest.raises(AttributeError, match="did you mean `pressure_mpa`"):
        _ = column.sample(1, 0, 5).pressure


def test_xarray_has_what_the_netcdf_export_has(column, section, tmp_path):
    for result in [column, section]:
        result.export(tmp_path / "a.nc", frames=3, resolution=30)
        data = result.to_xarray(frames=3, resolution=30)
        with xr.open_dataset(tmp_path / "a.nc") as exported:
            xr.testing.assert_allclose(data, exported, rtol=1e-6, atol=0)
    assert data.pressure_mpa.units == "MPa"
    assert Scenario.from_toml(data.scenario) == section.scenario
    assert list(section.to_xarray(times_myr=[0.3], variables="porosity_change")) == ["porosity_change"]


def test_measures_are_the_row_of_a_sweep(column, tmp_path):
    table = porowave.sweep(column.scenario, {"layer.2.porosity": ["0.05 %", np.float64(0.00075)]}, tmp_path, "draft")
    measures = column.measures()
    np.testing.assert_allclose(table.loc[2, measures.index].astype(float), measures["value"], rtol=5e-5)
    assert measures.loc["front_height_km", "unit"] == "km"
    assert column.crossings()["crossed_top_m3_per_m2"].iloc[-1] == measures["value"]["crossed_top_m3_per_m2"]


def test_a_profile_has_both_sides_of_a_jump_and_a_history_all_times(column):
    profile = column.profile()
    below, above = profile["porosity"][abs(profile["x2_km"] - 10) < 1e-5]
    assert below > 1.2 * above
    assert profile.attrs["units"]["pressure_mpa"] == "MPa"
    history = column.history(0, 9)
    np.testing.assert_array_equal(history["tracer"], column.sample(history["time_myr"], 0, 9).tracer)
    np.testing.assert_array_equal(column.slab_statistics()["end_myr"], column.times_myr[1:])


def test_the_mesh_fills_the_domain(column, section):
    mesh = section.mesh(0.7)
    corners = mesh.points_km[mesh.cells]
    assert abs(np.linalg.det(corners[:, 1:] - corners[:, :1])).sum() / 2 == pytest.approx(300)
    assert mesh.span_myr[0] <= 0.7 <= mesh.span_myr[1]
    assert len(mesh.refinement_level) == len(mesh.cells)
    assert len(column.mesh().points_km) == len(column.mesh().cells) + 1


def test_a_warning_is_pythons_when_solving_and_when_opening(tmp_path):
    scenario = Scenario.preset("column-uniform").set("boundary.bottom", {"inflow_m_per_yr": "-0.1 mm/yr"})
    with pytest.warns(PorowaveWarning, match="porosity reaches 0") as caught:
        result = porowave.solve(scenario, "draft")
    assert (caught[-1].message.kind, caught[-1].filename) == ("pores_closed", __file__)
    assert not result.is_complete
    result.save(tmp_path / "a.pwr")
    with pytest.warns(PorowaveWarning, match="porosity reaches 0"):
        Result.open(tmp_path / "a.pwr")


def test_a_result_is_extended_and_takes_other_tracers(column):
    longer = pickle.loads(pickle.dumps(column)).extend("2000 kyr")
    assert (longer.time_myr, column.time_myr) == (2, 1.5)
    assert longer.sample(1, 0, 9).porosity == column.sample(1, 0, 9).porosity
    samples = column.with_scenario(column.scenario.add("tracer", name="Sr", partition=0.1)).sample(1.5, 0, 9.9)
    assert 1 < samples.tracer_Sr < samples.tracer


def test_jupyter_gets_a_picture_and_no_other_file_is_replaced(column, tmp_path):
    assert column._repr_png_().startswith(b"\x89PNG")
    column.plot(tmp_path / "a.svg", view="probes", probes_km=(0, 9), fields="pressure_mpa")
    assert "Effective pressure" in (tmp_path / "a.svg").read_text()
    for name, write in [("log.csv", column.export), ("notes.txt", column.save), ("notes.txt", column.scenario.save)]:
        (tmp_path / name).write_text("mine")
        with pytest.raises(InputError, match="left alone"):
            write(tmp_path / name)
    with pytest.raises(OSError, match="cannot write"):
        column.save(tmp_path / "notes.txt" / "a.pwr")


def test_a_well_with_a_history_gives_overpressure_and_verdicts():
    rates = pd.DataFrame({"time_myr": [0, 5e-6, 2e-5, 2e-5], "rate": [0, 0.05, 0.05, 0]})
    scenario = Scenario.preset("melting-ice").set({"load": None, "domain.duration_myr": "30 yr"})
    scenario.add("source", kind="injection", center_km=[0.4], radius_km=[0.02], confined=True, rate_mt_per_yr=rates)
    with pytest.warns(PorowaveWarning, match="would fracture"):
        result = porowave.solve(scenario, accuracy="draft")
    measures = result.measures().value
    assert measures["injected_m3_per_m2"] == pytest.approx(0.875)
    assert result.sample(2e-5, 0, 0.4).overpressure_mpa == pytest.approx(measures["peak_overpressure_mpa"], rel=0.01)
    assert {"overpressure_mpa", "fluid_pressure_mpa", "injected_share"} <= set(result.to_xarray(frames=2))
    (seal,) = result.seals()
    assert (seal.name, seal.crossed_myr, seal.passed_share) == ("upper shale", None, 0)
    assert result.findings[0].peak_mpa > 3


def test_elements_come_with_their_units(tmp_path):
    scenario = Scenario.preset("column-drop")
    scenario.set("elements.names", "Rb, La, Sm")
    scenario.set("layer.2.partition", "clinopyroxenite")
    result = porowave.solve(scenario, accuracy="draft")

    start = result.sample(0, 0, 20)
    assert start["La_bulk_ppm"] == pytest.approx(0.192)
    assert start["La/Sm"] == pytest.approx(0.192 / 0.239)
    data = result.to_xarray(frames=1, variables=["La_fluid", "La_enrichment"])
    assert data["La_fluid"].attrs["units"] == "ppm"

    spider = result.elements("spider", time_myr=0, probes_km=[(0, 20)], reservoir="depleted-mantle")
    assert list(spider["element"]) == ["Rb", "La", "Sm"]
    np.testing.assert_allclose(spider["normalised"], 1)
    ore = result.elements("ore").set_index("element")
    assert ore.loc["La", "host"] == "Layer 2"
    assert ore.loc["La", "rock_kg_per_m2"] == pytest.approx(result.measures().loc["La_ore_kg_per_m2", "value"])
    assert result.elements("gains").attrs["units"]["gain_kg_per_m2"] == "kg/m²"

    result.export(tmp_path / "melt.csv", elements="composition")
    assert "La_fluid_ppm" in pd.read_csv(tmp_path / "melt.csv", comment="#")
    result.plot(tmp_path / "spider.pdf", view="spider", probes_km=[(0, 10.01)], phase="fluid")
    with pytest.raises(InputError, match="chondrite"):
        result.elements("spider", probes_km=[(0, 20)], reservoir="chondrit")
