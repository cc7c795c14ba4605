"""Times the sampling of a million points of porosity and pressure. Run it with the package installed."""

import timeit

import numpy as np
from numpy.typing import ArrayLike

import porowave


def report(name: str, result: porowave.Result, t: ArrayLike, x1: ArrayLike, x2: ArrayLike) -> None:
    seconds = timeit.repeat(lambda: result.sample(t, x1, x2).porosity, number=1, repeat=5)
    print(f"{name}: {np.median(seconds):.2f} s")


def main() -> None:
    for preset in ["channel-drop", "channel-seal"]:
        result = porowave.solve(porowave.Scenario.preset(preset), "standard")
        ends = [result.time_myr, result.scenario["domain.width_km"], result.scenario["domain.height_km"]]
        report(f"{preset}, scattered", result, *np.random.default_rng(1).uniform(0, ends, (1_000_000, 3)).T)
        t, x1, x2 = (np.linspace(0, end, 100) for end in ends)
        report(f"{preset}, on a grid", result, t[:, None, None], x1, x2[:, None])


if __name__ == "__main__":
    main()
