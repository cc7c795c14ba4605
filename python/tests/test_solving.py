import multiprocessing
import signal
import sys

import numpy as np
import pytest

import porowave
from porowave import InputError, Scenario


def peak(porosity):
    scenario = Scenario.preset("column-drop").set("layer.2.porosity", porosity)
    return porowave.solve(scenario, "draft").measures()["value"]["peak_porosity"]


@pytest.fixture
def hears_ctrl_c():
    # A background job of a shell inherits an ignored SIGINT.
    inherited = signal.signal(signal.SIGINT, signal.default_int_handler)
    yield
    signal.signal(signal.SIGINT, inherited)


@pytest.mark.usefixtures("hears_ctrl_c")
def test_ctrl_c_keeps_what_was_computed_and_the_run_goes_on(section, tmp_path):
    # Python could not call this in the middle of a run that held the GIL.
    def press_ctrl_c(share):
        if share > 0:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt, match="interrupted_result") as caught:
        porowave.solve(section.scenario, "draft", progress=press_ctrl_c, threads=1)
    result = porowave.interrupted_result()
    assert result is caught.value.result
    assert 0 < result.time_myr < 1.5
    result.save(tmp_path / "part.pwr")
    with pytest.warns(porowave.PorowaveWarning, match="resume"):
        porowave.Result.open(tmp_path / "part.pwr")
    heights = np.linspace(0, 30, 50)
    resumed, straight = (run.sample(1.5, 5, heights).porosity for run in [result.resume(), section])
    # A run goes on from a state that is stored in single precision.
    np.testing.assert_allclose(resumed, straight, rtol=1e-4)


def test_progress_is_shown_or_heard(capsys):
    shares = []
    porowave.solve(Scenario.preset("column-drop"), progress=shares.append)
    assert shares[-1] == 1
    assert capsys.readouterr().err == ""
    porowave.solve(Scenario.preset("column-drop"), progress=True)
    assert "%" in capsys.readouterr().err


@pytest.mark.parametrize(
    "options, method",
    [({}, "standard"), ({"tolerance": 0.02}, "tolerance 0.02"), ({"cells": 200}, "finite differences, 200 cells")],
)
def test_the_method_is_the_one_asked_for(options, method):
    assert method in porowave.solve(Scenario.preset("column-drop"), **options).summary.method


@pytest.mark.parametrize(
    "options, reason",
    [
        ({"accuracy": "drafty"}, "did you mean `draft`"),
        ({"accuracy": 0.01}, "as `tolerance`"),
        ({"accuracy": "fine", "cells": 50}, "only one of"),
        ({"tolerance": float("nan")}, "the tolerance is NaN"),
        ({"cells": -1}, "whole number"),
        ({"threads": 10**6}, "1 to 1024"),
    ],
)
def test_an_unusable_option_is_refused(options, reason):
    with pytest.raises(InputError, match=reason):
        porowave.solve(Scenario.preset("column-drop"), **options)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems do not fork safely")
def test_forked_workers_solve_after_their_parent_has():
    own = peak(5e-4)
    with multiprocessing.get_context("fork").Pool(2) as pool:
        # The limit only keeps a deadlock from lasting forever.
        assert pool.map_async(peak, [5e-4, 5e-4]).get(timeout=300) == [own, own]


def test_a_sweep_takes_the_values_that_set_takes(tmp_path):
    varied = {"anomaly.1.center_km": [(4,), np.array([6])], "weakening": [None, {"ratio": 0.1}]}
    table = porowave.sweep(Scenario.preset("column-drop"), varied, tmp_path, "draft")
    assert table["status"].tolist() == ["complete"] * 4
    last = porowave.Result.open(tmp_path / "cases" / "0004.pwr").scenario
    assert (last["anomaly.1.center_km"], last["weakening.ratio"]) == ([6], 0.1)


def test_rock_too_porous_for_the_model_gets_a_warning():
    scenario = Scenario.preset("column-uniform").set("domain.duration_myr", "1 yr")
    scenario.add("source", kind="reaction", center_km=5, radius_km=1, rate_per_myr="1 /yr")
    with pytest.warns(porowave.PorowaveWarning) as caught:
        porowave.solve(scenario, "draft")
    assert "validity" in [own.message.kind for own in caught]
