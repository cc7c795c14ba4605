"""Long work on another thread, while this one shows its progress and listens for Ctrl-C."""

import sys
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor, wait
from contextlib import contextmanager
from typing import TypeAlias, TypeVar

from tqdm import tqdm

from . import _arguments, _core
from .errors import InputError

T = TypeVar("T")

Progress: TypeAlias = bool | Callable[[float], object] | None

POLL_SECONDS = 0.1
# Shorter work shows no bar unless one is asked for, so that a fit of many quick runs stays quiet.
QUIET_SECONDS = 1.0
MOST_THREADS = 1024


def run(work: Callable[[_core.Job], T], progress: Progress, threads: int | None = None) -> tuple[T, bool]:
    """What the work gives, and whether Ctrl-C has cut it short."""
    if (_arguments.count("threads", threads) or 1) > MOST_THREADS:
        raise InputError(f"`threads` is {threads}; give 1 to {MOST_THREADS}")
    job = _core.Job(threads)
    with _listener(progress) as report, ThreadPoolExecutor(1) as executor:
        future = None
        try:
            future = executor.submit(work, job)
            while not wait([future], timeout=POLL_SECONDS).done:
                report(job.share())
            report(job.share())
        except BaseException as error:
            job.cancel()
            if future is None or not isinstance(error, KeyboardInterrupt):
                raise
            # The work ends soon, and pressing Ctrl-C again meanwhile must not lose it.
            while not future.done():
                try:
                    wait([future], timeout=POLL_SECONDS)
                except KeyboardInterrupt:
                    job.cancel()
            return future.result(), True
        return future.result(), False


def finish(work: Callable[[_core.Job], T], progress: Progress, threads: int | None = None) -> T:
    """The same for work of which no part is of use."""
    outcome, is_interrupted = run(work, progress, threads)
    if is_interrupted:
        raise KeyboardInterrupt
    return outcome


@contextmanager
def _listener(progress: Progress) -> Iterator[Callable[[float], object]]:
    if callable(progress):
        yield progress
        return
    is_watched = sys.stderr is not None and (sys.stderr.isatty() or "ipykernel" in sys.modules)
    if not (is_watched if progress is None else progress):
        yield lambda _: None
        return
    layout = "{bar:30} {percentage:3.0f} % {elapsed}"
    with tqdm(total=100, bar_format=layout, leave=False, miniters=0, delay=0 if progress else QUIET_SECONDS) as bar:
        yield lambda share: bar.update(int(100 * share) - bar.n)
