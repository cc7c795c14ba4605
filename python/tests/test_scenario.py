import copy
import pickle

import numpy as np
import pandas as pd
import pytest
import xarray as xr

import porowave
from porowave import InputError, Scenario

DOMAIN = {"width_km": 2, "height_km": "4000 m", "duration_myr": 1e-4}


def at_start(scenario, x1, x2):
    return porowave.solve(scenario, "draft").sample(0, x1, x2).porosity


def test_every_preset_survives_a_dict_a_file_and_a_pickle(tmp_path):
    for name in Scenario.preset_names():
        scenario = Scenario.preset(name)
        scenario.save(tmp_path / "é 1.toml")
        assert Scenario.from_file(tmp_path / "é 1.toml") == scenario
        assert Scenario.from_dict(scenario.to_dict()) == scenario
        assert pickle.loads(pickle.dumps(scenario)) == scenario


def test_values_take_units_and_numpy_types():
    scenario = Scenario.preset("channel-drop")
    scenario.set("domain.duration_myr", "100 kyr").set("anomaly.1.center_km", ["600 m", np.float32(4)])
    scenario["layer.2.base_km"] = np.array([[0, 8], [10, 12]])
    scenario.set({"weakening": None, "title": "none", "solver.mirror": False, "solver.max_cells": np.int64(500)})
    assert scenario["domain.duration_myr"] == 0.1
    assert scenario["anomaly.1.center_km"] == [0.6, 4]
    assert scenario["layer.2.base_km"] == [[0, 8], [10, 12]]
    assert [scenario[key] for key in ["weakening", "title", "solver.mirror"]] == [None, "none", "off"]


def test_coupled_keys_change_at_once_and_a_copy_stays():
    scenario = Scenario.preset("column-drop")
    before = copy.copy(scenario)
    with pytest.raises(InputError, match="needs two entries"):
        scenario.set("domain.width_km", 10)
    assert scenario == before
    scenario.set({"domain.width_km": 10, "anomaly.1.center_km": (5, 5)})
    assert (scenario["domain.width_km"], before["domain.width_km"]) == (10, None)


@pytest.mark.parametrize(
    "key, value", [("layer.2.porosity", "20"), ("rock.gravity", "9.8"), ("layer.2.base_km", "3 Pa")]
)
def test_an_error_has_the_programs_message(program, tmp_path, key, value):
    with pytest.raises(ValueError) as caught:
        Scenario.preset("column-drop").set(key, value)
    printed = program("run", "column-drop", "--set", f"{key}={value}", "-o", tmp_path / "a.pwr").stderr
    assert printed == f"error: {caught.value}\n"


def test_an_array_fills_the_domain_as_its_file_would(tmp_path):
    array = np.array([[1, 2], [3, 4]]) * 1e-3
    np.save(tmp_path / "porosity.npy", array)
    tables = [
        {"porosity": array},
        {"table": {"file": tmp_path / "porosity.npy"}},
        {"porosity": np.asfortranarray(array)},
    ]
    for layer in tables:
        scenario = Scenario.from_dict({"domain": DOMAIN, "layer": [layer]})
        np.testing.assert_allclose(at_start(scenario, [0.5, 1.5], [[3], [1]]), array)
    # One number takes the place of the table again.
    assert at_start(scenario.set("layer.1.porosity", 0.005), 1, 1) == 0.005


def test_an_array_follows_its_coordinates_in_any_order():
    array = np.array([[1, 2], [3, 4], [5, 6]]) * 1e-3
    x1, x2 = np.array([2, 0]), np.array([0, 1, 4])
    plain = Scenario({"domain": DOMAIN, "layer": {"porosity": 0.001}})
    labelled = xr.DataArray(array.T, coords={"x1": x1, "x2": x2})
    for scenario in [plain.copy().set_porosity(1, array, x1_km=x1, x2_km=x2), plain.set("layer.1.porosity", labelled)]:
        np.testing.assert_allclose(at_start(scenario, x1, x2[:, None]), array)


@pytest.mark.parametrize(
    "array, coordinates, reason",
    [
        ([[0.1, 25]], {}, "has 25 in row 1, column 2"),
        (np.ma.array([0.1, 0.2], mask=[False, True]), {}, "has NaN in row 2"),
        (np.ones((2, 2, 2)), {}, "shape"),
        ([], {}, "shape"),
        ([0.1, np.nan], {"x2_km": [0, 1]}, "has nan in row 2"),
        (pd.Series([0.1, 0.2], index=[0.5, 7]), {}, "heights or depths"),
        ([0.1, 0.2], {"x2_km": [0, 1, 2]}, "one number for each row"),
        ([[0.1, 0.2]], {"x2_km": [0]}, "one number for each column"),
        ([0.1, 0.2], {"x2_km": [1, 1]}, "must rise"),
        (np.full((600, 600), 0.1), {}, "the limit is 250000"),
    ],
)
def test_an_unusable_array_is_refused_in_few_words(array, coordinates, reason):
    with pytest.raises(InputError, match=reason) as caught:
        Scenario.preset("channel-drop").set_porosity(1, array, **coordinates)
    assert len(str(caught.value)) < 500


def test_the_keys_are_listed():
    keys = Scenario.describe_keys()
    assert keys.loc["rock.bulk_modulus_pa", ["unit", "default"]].tolist() == ["Pa", "3e9"]
