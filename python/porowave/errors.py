"""Exceptions and warnings. Their messages are those of the program."""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from .result import Result


class PorowaveError(Exception):
    """Something could not be done."""


class InputError(PorowaveError, ValueError):
    """The input cannot be used. The message names the cause and the remedy."""


class WriteError(PorowaveError, OSError):
    """A file could not be written."""


class Interrupted(KeyboardInterrupt):
    """Ctrl-C has stopped a run. `result` holds the part that was computed."""

    result: "Result"


class PorowaveWarning(UserWarning):
    """Something makes part of a result less trustworthy than its accuracy promises.

    `kind` says what, such as "under_resolved" or "pores_closed". It holds from `time_myr` on, near `place_km`.
    """

    def __init__(
        self,
        message: str,
        kind: str = "unspecified",
        time_myr: float = 0.0,
        place_km: tuple[float, float] | None = None,
    ) -> None:
        super().__init__(message)
        self.kind = kind
        self.time_myr = time_myr
        self.place_km = place_km
