import os
import subprocess

import pytest

import porowave


@pytest.fixture(scope="session")
def column():
    return porowave.solve(porowave.Scenario.preset("column-drop"), accuracy="draft")


@pytest.fixture(scope="session")
def section():
    return porowave.solve(porowave.Scenario.preset("channel-drop"), accuracy="draft")


@pytest.fixture(scope="session")
def program():
    """Runs the program that POROWAVE names, or the one on the path."""

    def run(*arguments):
        command = [os.environ.get("POROWAVE", "porowave"), *map(str, arguments)]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    return run
