"""The `simulate` fixture, which pytest finds once wasmp is installed."""

from collections.abc import Callable, Iterator
from contextlib import ExitStack, chdir, suppress
from typing import Any

import pytest

from . import File, Simulation
from .exceptions import ConnectionLost

__all__ = ["simulate"]


@pytest.fixture
def simulate(request: pytest.FixtureRequest) -> Iterator[Callable[..., Simulation]]:
    """Starts simulations, as `wasmp.Simulation` does, with paths from the test's own folder.

    Each ends with the test, and pytest shows its log if the test fails.
    """
    with ExitStack() as stack:

        def start(*inputs: File, **options: Any) -> Simulation:
            with chdir(request.path.parent):
                simulation = stack.enter_context(Simulation(*inputs, **options))
            stack.callback(_print_log, simulation)
            return simulation

        yield start


def _print_log(simulation: Simulation) -> None:
    with suppress(ConnectionLost):
        for line in simulation.log():
            print(f"{line.time.total_seconds():>10}s {line.kind:<11} {line.path}: {line.message}")
