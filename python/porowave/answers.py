"""The answers to questions that take many runs. Numbers are in the unit that their measure or key ends in."""

from dataclasses import dataclass, field

import pandas as pd
import xarray as xr

from .records import Picture


@dataclass(frozen=True, eq=False)
class Answer:
    """What all answers have. It prints as its sentence, and Jupyter shows its chart."""

    text: str
    table: pd.DataFrame = field(repr=False)
    """A row for each case, with all its measures."""
    picture: Picture = field(repr=False)

    def __str__(self) -> str:
        return self.text

    def _repr_png_(self) -> bytes:
        return self.picture.png


@dataclass(frozen=True, eq=False)
class Ranking(Answer):
    """What matters most."""

    base: float | None
    """The measure in the scenario as given."""
    error: float | None
    """The runs' error in it."""
    effects: pd.DataFrame = field(repr=False)
    """By key, the greatest first: `name`, the measure when `lowered` and `raised`, the greater `change`, and whether
    that `is_decisive` for there being a value at all, or `is_within_error`."""


@dataclass(frozen=True, eq=False)
class Chance(Answer):
    """How likely it is."""

    probability: float | None
    """The hits over the hits and misses. It is None for a measure that is no time and has no limit."""
    interval: tuple[float, float] | None
    """Of 95 % confidence. It allows for either outcome of the undecided cases."""
    hits: int
    misses: int
    undecided: int
    """The cases that failed, or stopped too early to tell."""
    percentiles: tuple[float, float, float] | None
    """The 5th, 50th and 95th of the cases that have a value."""
    maps: xr.Dataset = field(repr=False)
    """The field's `mean`, `spread` and `chance` of exceeding the level, and the number of `cases` at each place."""


@dataclass(frozen=True, eq=False)
class Found(Answer):
    """Which value gives it."""

    values: list[float]
    """There may be none, or several."""
    cases: list[int]
    """The row of the table that has each."""
    leaps: list[tuple[float, float]]
    """Pairs of values between which the measure passes the target without a case that meets it."""


@dataclass(frozen=True, eq=False)
class Convergence(Answer):
    """How the errors of both methods fall. Its table has a row for each run, and its text says what was left out."""

    rates: pd.DataFrame = field(repr=False)
    """The r of error ∝ cost⁻ʳ, by method and kind of cost."""
