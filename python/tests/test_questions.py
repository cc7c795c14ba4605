import numpy as np
import pytest

import porowave
from porowave import Scenario

PRESSURE = "probe_1_overpressure_mpa"
BASE = [(0, 0)]


def consolidating():
    """Terzaghi's column. Its duration in Myr is his time factor, and the fluid first bears 0.05 MPa."""
    rock = {
        "bulk_viscosity_pa_s": np.inf,
        "bulk_modulus_pa": 1e10,
        "fluid_modulus_pa": 2e9,
        "mobility_m2_per_pa_s": 2e-6 / 3.15576e13,
        "permeability_exponent": 0,
        "gravity_m_s2": 0,
    }
    return Scenario.from_dict(
        {
            "domain": {"height_km": 0.1, "duration_myr": 0.5},
            "rock": rock,
            "boundary": {"bottom": "closed", "top": "at-rest"},
            "load": {"pressure_mpa": [[0, 0], [0, 0.1]]},
            "layer": [{"porosity": 0.2}],
        }
    )


def test_find_gives_the_time_of_half_the_pressure(tmp_path):
    key = "domain.duration_myr"
    found = porowave.find(consolidating(), key, (0.1, 2), PRESSURE, "25 kPa", tmp_path, probes_km=BASE)
    assert found.values == [pytest.approx(0.3787, rel=0.01)]
    assert found.table.loc[found.cases[0], key] == found.values[0]
    assert "case" in str(found)


def test_rank_puts_the_height_before_the_modulus(tmp_path):
    varied = {"rock.bulk_modulus_pa": (9e9, 11e9), "domain.height_km": ("90 m", "110 m")}
    ranking = porowave.rank(consolidating(), PRESSURE, tmp_path, varied=varied, probes_km=BASE)
    assert ranking.effects.index.tolist() == ["domain.height_km", "rock.bulk_modulus_pa"]
    assert ranking.effects["lowered"].iloc[0] < ranking.base < ranking.effects["raised"].iloc[0]


def test_chance_counts_and_maps(tmp_path):
    varied = {"domain.duration_myr": (0.1787, 0.9787)}
    odds = porowave.chance(consolidating(), varied, PRESSURE, tmp_path, above=0.025, cases=16, probes_km=BASE)
    assert odds.interval[0] < odds.probability == 0.25 < odds.interval[1]
    assert odds.maps["mean"].dims == ("x2_km", "time_myr")
    assert odds.maps["cases"].max() == 16
    assert not list(tmp_path.glob("cases/*.pwr"))
    with pytest.raises(porowave.InputError, match="no range"):
        porowave.chance(consolidating(), {"domain.duration_myr": (1, 2, 3)}, PRESSURE, tmp_path)


def test_converge_gives_runs_of_both_methods(tmp_path):
    scenario = Scenario.preset("column-uniform").set("domain.duration_myr", 0.2)
    study = porowave.converge(scenario, tmp_path, 1e6)
    assert set(study.table["method"]) == {"space-time", "finite-difference"}
    assert study.rates.loc[("space-time", "unknowns"), "porosity_rate"] > 0.5
