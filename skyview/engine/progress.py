"""How long work reports to whoever started it. The function it calls may raise, which cancels the work."""

from collections.abc import Callable

Progress = Callable[[float], None]


def unwatched(fraction: float) -> None:
    pass


def stage(progress: Progress, index: int, count: int) -> Progress:
    """For one of `count` equal stages of a job."""
    return lambda fraction: progress((index + fraction) / count)
