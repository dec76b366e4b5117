"""Makes the functions of `random` draw from the package's stream, which a breakpoint keeps."""

import random
from typing import Any

from ._wit import simulator


class _Stream(random.SystemRandom):
    """A generator with no state of its own."""

    def __init__(self) -> None:
        super().__init__()
        # Modules are imported while the package is built, when there is no simulator.
        self.while_building: random.Random | None = random.Random(0)

    def getrandbits(self, k: int, /) -> int:
        if self.while_building:
            return self.while_building.getrandbits(k)
        if k < 0:
            raise ValueError("the number of bits cannot be negative")
        bits = 0
        for _ in range((k + 63) // 64):
            bits = bits << 64 | simulator.random()
        return bits >> -k % 64

    def random(self) -> float:
        return self.getrandbits(53) / (1 << 53)

    def randbytes(self, n: int) -> bytes:
        return self.getrandbits(8 * n).to_bytes(n)

    def gauss(self, mu: float = 0.0, sigma: float = 1.0) -> float:
        # The usual one makes two numbers, and keeps the second for the next call.
        return self.normalvariate(mu, sigma)

    def seed(self, a: Any = None, version: int = 2) -> None:
        if a is not None:
            raise RuntimeError(
                "the run's seed decides these numbers; for your own, keep a random.Random(seed)"
            )


STREAM = _Stream()


def install() -> None:
    for name in random.__all__:
        if hasattr(STREAM, name):
            setattr(random, name, getattr(STREAM, name))
