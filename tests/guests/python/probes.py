"""Models that use all of the Python SDK, for the end-to-end tests."""

import enum
import os
import random
import time
from collections import deque
from dataclasses import replace
from datetime import UTC, datetime
from typing import Annotated, Any

import wasmp_sdk as smp


@smp.interface("6f1d0c52-3a7e-4b19-8c64-0d2f5e9a7b02")
class Counter:
    """The tutorial's Rust model."""

    count: int

    @smp.operation
    def scale(self, factor: int) -> int:
        raise NotImplementedError

    @property
    @smp.getter(name="stepSize")
    def step_size(self) -> int:
        raise NotImplementedError

    @step_size.setter
    def step_size(self, size: int) -> None:
        raise NotImplementedError


@smp.model("b5e0a7c2-41d8-4f36-9a0b-7c2d5e8f1a01")
class Partner(smp.Model):
    """Works with a Rust counter through every kind of link."""

    level: float = smp.input()
    doubled: float = smp.output()
    heard: int = smp.field()
    scaled: int = smp.field()
    window_sum: int = smp.field()
    nudged: smp.EventSource[int] = smp.event_source()
    counter: smp.Reference[Counter] = smp.reference(lower=1, upper=1)

    def __init__(self) -> None:
        self.window: deque[int] = deque(maxlen=3)

    def connect(self) -> None:
        self.kept = self.counter[0]

    @smp.event_sink
    def hear(self, count: int) -> None:
        self.heard += 1
        self.window.append(count)
        self.window_sum = sum(self.window)
        self.doubled = 2 * self.level
        self.nudged.emit(10)

    @smp.entry_point(every="2500ms")
    def steer(self) -> None:
        self.scaled = self.kept.scale(factor=2)
        self.kept.step_size += 1


@smp.model("b5e0a7c2-41d8-4f36-9a0b-7c2d5e8f1a02")
class Dice(smp.Model):
    """Uses the standard library's randomness and clocks."""

    uniform: float = smp.field()
    normal: float = smp.field()
    own: float = smp.field()
    entropy: bytes = smp.field()
    wall: float = smp.field()
    steady: float = smp.field()
    counter: float = smp.field()

    def __init__(self) -> None:
        self.generator = random.Random(7)
        self.names = ["first"]

    @smp.entry_point(every="1s")
    def roll(self) -> None:
        self.uniform, self.normal = random.random(), random.gauss()
        self.own, self.entropy = self.generator.random(), os.urandom(4)
        self.wall, self.steady, self.counter = time.time(), time.monotonic(), time.perf_counter()
        self.names.append("first")


@smp.enumeration("b5e0a7c2-41d8-4f36-9a0b-7c2d5e8f1a03")
class Mode(enum.Enum):
    Off = 0
    Nominal = 5


Duty = Annotated[
    smp.UInt8, smp.Range("Duty", "b5e0a7c2-41d8-4f36-9a0b-7c2d5e8f1a04", maximum=100, unit="%")
]


@smp.structure("b5e0a7c2-41d8-4f36-9a0b-7c2d5e8f1a05")
class Zone:
    mode: Mode
    duties: tuple[Duty, Duty]
    target: Annotated[float, smp.Unit("K")] = 293.0


class Timeout(smp.Error):
    """A terminal did not answer."""


class PowerLost(smp.Error):
    pass


class InvalidEventTime(smp.Error):
    pass


@smp.interface("b5e0a7c2-41d8-4f36-9a0b-7c2d5e8f1a06")
class Terminal:
    @smp.operation
    def exchange(self, request: bytes) -> bytes:
        raise NotImplementedError


@smp.interface("0e40bced-c207-4a7a-8a46-a6fb7b17ea8a", name="Interfaces::DataSource")
class DataSource:
    """What the example satellite's transmitter calls."""

    @smp.operation
    def read(self, limit: smp.UInt64) -> smp.UInt64:
        raise NotImplementedError


@smp.model("b5e0a7c2-41d8-4f36-9a0b-7c2d5e8f1a07")
class Sampler(smp.Model, Terminal, DataSource):
    """Has a member of every kind."""

    zone: Zone = smp.output()
    copy: Zone = smp.input()
    samples: Annotated[tuple[smp.Float32, ...], smp.Length(3)] = smp.field((0.1, 0, 0), unit="V")
    small: smp.Int8 = smp.field(127)
    delay: smp.Duration = smp.field("90min")
    date: smp.DateTime = smp.field("2000-01-02T12:00:00Z")
    text: str = smp.field("héllo", name="label", description="What it is called.")
    ticks: int = smp.field()
    silent: bool = smp.failure()
    ticked: smp.EventSource[None] = smp.event_source()
    children: smp.Container[Terminal] = smp.container()

    def connect(self) -> None:
        smp.scheduler.add(self.divide, after=self.delay)

    def exchange(self, request: bytes) -> bytes:
        if self.silent:
            raise Timeout("the sampler is silent")
        return request[::-1]

    def read(self, limit: int) -> int:
        return len(self.exchange(b"abc"))

    @smp.entry_point
    def tick(self) -> None:
        self.ticks += 1
        self.ticked.emit()

    @smp.event_sink
    def heat(self) -> None:
        self.zone = replace(self.zone, mode=Mode.Nominal, target=self.zone.target + 1)

    @smp.entry_point
    def divide(self) -> None:
        self._share(self.ticks)

    def _share(self, parts: int) -> float:
        return 1 / parts

    @property
    @smp.getter
    def target(self) -> float:
        return self.zone.target

    @target.setter
    def target(self, kelvin: float) -> None:
        if kelvin < 0:
            raise smp.InvalidPropertyValue("below absolute zero")
        self.zone = replace(self.zone, target=kelvin)

    @smp.operation
    def act(self, name: str) -> str:
        """Runs one of the methods below."""
        return str(getattr(self, f"_{name}")())

    def _schedule(self) -> object:
        smp.scheduler.remove(smp.scheduler.add(self.tick, after="1s"))
        event = smp.scheduler.add(self.tick, mission="1h", every="1s", repeat=2)
        smp.scheduler.set_time(event, mission="2s")
        smp.event_manager.subscribe("Eclipse", self.tick)
        smp.event_manager.emit("Eclipse")
        return smp.scheduler.is_scheduled(event), smp.scheduler.next_event_time()

    def _clocks(self) -> object:
        smp.time_keeper.set_epoch_time("2030-01-01T00:00:00Z")
        smp.time_keeper.set_mission_time("3h")
        time.sleep(3600)
        assert datetime.now(UTC) == smp.time_keeper.epoch_time().to_datetime()
        return smp.time_keeper.epoch_time(), smp.time_keeper.mission_time(), smp.simulator.state()

    def _past(self) -> object:
        try:
            return smp.scheduler.add(self.tick, after="-5s")
        except InvalidEventTime as error:
            return f"caught {type(error).__name__}"

    def _child(self) -> object:
        child: Any = self.children.create(Sampler, "Child")
        smp.link_registry.add_link(self, child)
        answer, child.silent = child.exchange(b"abc"), True
        try:
            child.exchange(b"")
        except Timeout as error:
            sender = error.sender
        self.children.delete(child)
        return answer, sender, self.released, len(self.children)

    def remove_links(self, target: smp.Component) -> None:
        self.released = smp.path(target)
        smp.link_registry.remove_link(self, target)

    def _wire(self) -> object:
        smp.resolver.field("zone").connect(smp.resolver.field("copy"))
        self.ticked.subscribe(self.heat)
        self.tick()
        return self.copy

    def _force(self) -> object:
        smp.resolver.field("ticks").force(7)
        self.ticks = 3
        forced = self.ticks
        smp.resolver.field("ticks").unforce()
        return forced, self.ticks

    def _foreign(self) -> object:
        """Uses Rust models, of whose types nothing is declared here."""
        sun, computer, battery = map(smp.resolver.component, ["/Sun", "/Computer", "/Battery"])
        position = sun.position
        position.y = 7000
        sun.position = position
        battery.energy = -1
        try:
            battery.step()
        except PowerLost as error:
            return sun.position.y, type(computer.mode).__name__, error.sender
        return None

    def _downlink(self) -> object:
        transmitter = smp.resolver.component("/Transmitter")
        transmitter.source.add(self)
        transmitter.switch_power(True)
        transmitter.step()
        self.silent = True
        try:
            transmitter.step()
        except Timeout as error:
            return transmitter.sent, error.sender
        return None

    def _recurse(self) -> object:
        return smp.resolver.component(".").act("recurse")

    def _overflow(self) -> None:
        self.small += 1

    def _speak(self) -> None:
        smp.logger.warning("too warm")
        print("printed")

    def _late_import(self) -> None:
        import wave  # noqa: F401

    def _hoard(self) -> None:
        self.generator = (n for n in range(3))


@smp.model("b5e0a7c2-41d8-4f36-9a0b-7c2d5e8f1a21")
class Powered(smp.Model):
    """A base that the package does not list."""

    watts: float = smp.field(2.0)


@smp.model("b5e0a7c2-41d8-4f36-9a0b-7c2d5e8f1a22")
class Heated(smp.Model):
    """A second one, for which a catalogue has no room."""

    kelvin: float = smp.field()


@smp.model("b5e0a7c2-41d8-4f36-9a0b-7c2d5e8f1a23", name="Elsewhere::Antenna")
class Antenna(smp.Model):
    """A model that only another package makes."""


@smp.model("b5e0a7c2-41d8-4f36-9a0b-7c2d5e8f1a24")
class Radio(Powered, Heated):
    antennas: smp.Reference[Antenna] = smp.reference()


MODELS = Partner, Dice, Sampler, Radio
