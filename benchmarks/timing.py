"""Timing, and the verdict on one comparison."""

import math
import timeit
from dataclasses import dataclass


def best_of(function, repeats):
    """The least of several timings, after one untimed call for imports and file reads."""
    function()
    return min(timeit.repeat(function, number=1, repeat=repeats))


def best_in_turns(ours, theirs, rounds=8):
    """A shared machine's speed drifts, so the two take turns. Each has about as long as the other."""
    times = [(best_of(ours, 1), best_of(theirs, 1))]
    repeats = math.ceil(times[0][1] / times[0][0])
    times += [(best_of(ours, repeats), best_of(theirs, 1)) for _ in range(rounds)]
    return map(min, zip(*times, strict=True))


@dataclass
class Comparison:
    job: str
    ours_s: float
    peer: str | None = None
    theirs_s: float | None = None
    least_ratio: float | None = None
    limit_s: float = math.inf

    @property
    def met(self):
        return self.ours_s < self.limit_s and (self.peer is None or self.theirs_s / self.ours_s >= self.least_ratio)

    def __str__(self):
        text = f"{'ok  ' if self.met else 'MISS'} {self.job}: {self.ours_s * 1000:,.2f} ms"
        if self.limit_s < math.inf:
            text += f" (limit {self.limit_s * 1000:,.0f} ms)"
        if self.peer:
            ratio = self.theirs_s / self.ours_s
            text += (
                f"; {self.peer} {self.theirs_s * 1000:,.1f} ms; {ratio:.1f} times faster (target {self.least_ratio})"
            )
        return text


@dataclass
class Verdict:
    finding: str
    met: bool

    def __str__(self):
        return f"{'ok  ' if self.met else 'MISS'} {self.finding}"
