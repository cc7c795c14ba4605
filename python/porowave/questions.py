"""Questions that take many runs.

Each keeps its cases in a folder, as its command does, and the same call goes on after Ctrl-C. A measure is a column of
the table, and each of `probes_km` adds some, such as "probe_1_porosity". The other options are those of `solve`.
"""

import json
import warnings
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, TypeAlias

import pandas as pd
from numpy.typing import ArrayLike

from . import _arguments, _core, _jobs
from ._arguments import FilePath
from ._jobs import Progress
from .answers import Chance, Convergence, Found, Ranking
from .errors import InputError, PorowaveWarning
from .records import Picture
from .scenario import Scenario
from .solving import Accuracy, _checked, _method

Amount: TypeAlias = float | str
"""A number in the unit that its name ends in, or a text with any unit."""

Varied: TypeAlias = Mapping[str, str | Iterable[object]]


def sweep(
    scenario: Scenario,
    varied: Varied,
    folder: FilePath,
    accuracy: Accuracy | None = None,
    *,
    measure: str | None = None,
    field: str | None = None,
    probes_km: ArrayLike = (),
    keep_results: bool = True,
    tolerance: float | None = None,
    cells: int | None = None,
    progress: Progress = None,
    threads: int | None = None,
) -> pd.DataFrame:
    """Solves every combination of some values, as `porowave sweep` does, and returns the table of their measures.

    Each key has a list of values, or a text such as "1e18:1e20:5:log". The folder gets a chart of `measure` and a
    contact sheet of `field`.
    """
    asked = _asked("sweep", probes_km, keep_results, varied=_lists(varied), measure=measure, field=field)
    return _table(_ask(scenario, asked, _method(accuracy, tolerance, cells), folder, progress, threads))


def rank(
    scenario: Scenario,
    measure: str,
    folder: FilePath,
    accuracy: Accuracy | None = None,
    *,
    by: Amount = "10 %",
    varied: Varied | None = None,
    probes_km: ArrayLike = (),
    keep_results: bool = True,
    tolerance: float | None = None,
    cells: int | None = None,
    progress: Progress = None,
    threads: int | None = None,
) -> Ranking:
    """Lowers and raises each of the scenario's values alone, and ranks their effect on a measure.

    Args:
        by: How far: a share such as "10 %", or a factor such as 2.
        varied: Keys with a low and a high value each, in place of all the scenario's values.
    """
    asked = _asked("rank", probes_km, keep_results, varied=_lists(varied or {}), measure=measure, step=_amount(by))
    path = _ask(scenario, asked, _method(accuracy, tolerance, cells), folder, progress, threads)
    answer = _answer(path)
    effects = pd.DataFrame(answer["effects"]).set_index("key")
    effects[["lowered", "raised"]] = pd.DataFrame(effects["measures"].tolist(), index=effects.index, dtype=float)
    effects = effects[["name", "lowered", "raised", "change", "is_decisive", "is_within_error"]]
    return Ranking(answer["text"], _table(path), _chart(path), answer["base"], answer["error"], effects)


def chance(
    scenario: Scenario,
    varied: Varied,
    measure: str,
    folder: FilePath,
    accuracy: Accuracy | None = None,
    *,
    above: Amount | None = None,
    below: Amount | None = None,
    cases: int = 128,
    seed: int = 1,
    field: str | None = None,
    exceeds: Amount | None = None,
    probes_km: ArrayLike = (),
    keep_results: bool = False,
    tolerance: float | None = None,
    cells: int | None = None,
    progress: Progress = None,
    threads: int | None = None,
) -> Chance:
    """Draws uncertain values, and counts the cases whose measure is `above` or `below` a limit.

    A time without a limit counts if it comes at all. Random rock gets a new seed in each case.

    Args:
        varied: For each key a tuple (low, high), a list of equally likely values, or a text such as "1e18:1e20:log",
            "normal(0.1, 0.02)", "lognormal(0.001 mD, 3)" or "triangular(1, 2, 4)".
        field: The one whose mean, spread and chance of exceeding the value `exceeds` are mapped.
    """
    if not (isinstance(seed, int) and 0 <= seed < 2**32):
        raise InputError(f"`seed` is {seed!r}; give a whole number from 0 to 4 billion")
    inputs = [(key, _range(values) if isinstance(values, tuple) else _listed(values)) for key, values in varied.items()]
    asked = _asked("chance", probes_km, keep_results, varied=inputs, measure=measure, field=field, seed=seed)
    asked |= {"above": _amount(above), "below": _amount(below), "exceeds": _amount(exceeds)}
    asked["cases"] = _arguments.count("cases", cases)
    path = _ask(scenario, asked, _method(accuracy, tolerance, cells), folder, progress, threads)
    answer = _answer(path)
    return Chance(
        answer["text"],
        _table(path),
        _chart(path),
        probability=answer["probability"],
        interval=answer["interval"] and tuple(answer["interval"]),
        hits=answer["hits"],
        misses=answer["misses"],
        undecided=answer["undecided"],
        percentiles=answer["percentiles"] and tuple(answer["percentiles"]),
        maps=pd.read_csv(path / "maps.csv", index_col=[1, 0]).sort_index().to_xarray(),
    )


def find(
    scenario: Scenario,
    key: str,
    between: str | tuple[Amount, Amount],
    measure: str,
    target: Amount,
    folder: FilePath,
    accuracy: Accuracy | None = None,
    *,
    probes_km: ArrayLike = (),
    keep_results: bool = True,
    tolerance: float | None = None,
    cells: int | None = None,
    progress: Progress = None,
    threads: int | None = None,
) -> Found:
    """Finds the values of a key at which a measure meets a target, in about a dozen runs.

    Args:
        between: Where to look: (low, high), or a text such as "1e17:1e19:log".
    """
    asked = _asked("find", probes_km, keep_results, varied=[(key, _range(between))], measure=measure)
    asked["target"] = _amount(target)
    path = _ask(scenario, asked, _method(accuracy, tolerance, cells), folder, progress, threads)
    answer = _answer(path)
    return Found(
        answer["text"],
        _table(path),
        _chart(path),
        values=[root["value"] for root in answer["roots"]],
        cases=[root["index"] + 1 for root in answer["roots"]],
        leaps=[(low, high) for low, high in answer["leaps"]],
    )


def converge(
    scenario: Scenario, folder: FilePath, seconds: float = 60, *, progress: Progress = None, threads: int | None = None
) -> Convergence:
    """Solves ever more finely by both methods for so many seconds, as `porowave converge` does."""
    core = _checked(scenario)
    if not (isinstance(seconds, int | float) and seconds > 0):
        raise InputError(f"`seconds` is {seconds!r}; give a number above 0")
    path = Path(folder).expanduser()
    remarks = _jobs.finish(lambda job: _core.converge(core, seconds, path, job), progress, threads)
    runs = pd.read_csv(path / "convergence.csv")
    rates = pd.read_csv(path / "rates.csv", index_col=["method", "against"])
    text = " ".join([f"{len(runs)} runs.", *remarks]).replace("--seconds", "`seconds`")
    return Convergence(text, runs, Picture((path / "convergence.png").read_bytes()), rates)


def _asked(kind: str, probes_km: ArrayLike, keep_results: bool, **given: object) -> dict[str, object]:
    unused = {"step": "", "cases": 0, "seed": 0, "target": ""} | dict.fromkeys(["above", "below", "field", "exceeds"])
    probes = _arguments.places("probes_km", probes_km)
    return {**unused, "kind": kind, "probes_km": probes, "keep_results": bool(keep_results), **given}


def _ask(
    scenario: Scenario,
    asked: Mapping[str, object],
    method: Mapping[str, object],
    folder: FilePath,
    progress: Progress,
    threads: int | None,
) -> Path:
    core = _checked(scenario)
    path = Path(folder).expanduser()
    _jobs.finish(lambda job: _core.ask(core, asked, method, path, job), progress, threads)
    return path


def _table(folder: Path) -> pd.DataFrame:
    table = pd.read_csv(folder / "sweep.csv", index_col="case", dtype={"message": str}).fillna({"message": ""})
    noted = table["message"][table["message"] != ""]
    if len(noted) > 0:
        message = f"{len(noted)} of {len(table)} cases have a message in the table. Case {noted.index[0]}: "
        warnings.warn(PorowaveWarning(message + noted.iloc[0], "sweep"), stacklevel=3)
    return table


def _answer(folder: Path) -> dict[str, Any]:
    return dict(json.loads((folder / "answer.json").read_text(encoding="utf-8")))


def _chart(folder: Path) -> Picture:
    return Picture((folder / "chart.png").read_bytes())


def _amount(value: Amount | None) -> str | None:
    return None if value is None else _typed(_arguments.plain(value))


def _range(ends: str | Iterable[object]) -> str:
    if isinstance(ends, str):
        return ends
    texts = [_typed(_arguments.plain(end)) for end in ends]
    if len(texts) != 2:
        raise InputError(f"{ends!r} is no range; give (low, high), or a list for single values")
    return ":".join(texts)


def _lists(varied: Varied) -> list[tuple[str, str]]:
    return [(key, _listed(values)) for key, values in varied.items()]


def _listed(values: object) -> str:
    """As `--vary` takes them."""
    if isinstance(values, Iterable) and not isinstance(values, str):
        return ", ".join(_typed(_arguments.plain(value)) for value in values)
    return _typed(_arguments.plain(values))


def _typed(value: object) -> str:
    if isinstance(value, list):
        return f"[{_listed(value)}]"
    if isinstance(value, dict):
        return "{ " + ", ".join(f"{key} = {json.dumps(item)}" for key, item in value.items()) + " }"
    return "none" if value is None else str(value)
