"""One simulation, in a process of its own."""

import os
import shutil
import tempfile
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any, Literal, Self, overload

import pandas as pd

from ._client import Client, Json, exception
from ._process import Server
from ._recording import Recording
from ._results import Breakpoint, Expectation, Message, Stop
from ._tree import Model
from ._values import Time, argument_text, decode, encode, time_text
from .exceptions import CannotStore, InputError

File = str | os.PathLike[str]
"""The path of a file or a folder."""


class Simulation:
    """A simulation, held at its start. The inputs and options are those of `wasmp run`."""

    def __init__(
        self,
        *inputs: File,
        values: Mapping[str, Any] | None = None,
        arguments: Mapping[str, Any] | None = None,
        search: File | Iterable[File] = (),
        seed: int | None = None,
        restore: File | None = None,
        stand_ins: bool = False,
        speed: float | None = None,
    ) -> None:
        options = [f"--speed={'free' if speed is None else speed}"]
        options += [f"--set={path}={argument_text(it)}" for path, it in (values or {}).items()]
        options += [f"--arg={name}={argument_text(it)}" for name, it in (arguments or {}).items()]
        folders = [search] if isinstance(search, str | os.PathLike) else search
        options += [f"-I{os.fspath(folder)}" for folder in folders]
        options += [] if seed is None else [f"--seed={seed}"]
        options += [] if restore is None else [f"--restore={os.fspath(restore)}"]
        options += ["--stand-ins"] if stand_ins else []
        self._server: Server | None = Server(options, [os.fspath(file) for file in inputs])
        self._client = Client(self._server.url)

    @classmethod
    def attach(cls, url: str) -> Self:
        """Joins `wasmp serve` at the address that it printed. Closing leaves it running."""
        simulation = cls.__new__(cls)
        simulation._server, simulation._client = None, Client(url)
        simulation._client.ask("status")
        return simulation

    def close(self) -> None:
        """Ends the simulation, and completes the files that its scenario writes."""
        self._client.is_closed = True
        if self._server:
            self._server.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    @property
    def url(self) -> str:
        """The address of its console."""
        return self._client.url

    @property
    def version(self) -> str:
        """The release of the command that runs it."""
        return str(self._client.ask("status")["version"])

    @property
    def time(self) -> pd.Timedelta:
        """The simulation time."""
        return _span(self._client.ask("status")["time_ns"])

    @property
    def events(self) -> int:
        """How many events have run."""
        return int(self._client.ask("status")["events"])

    @property
    def speed(self) -> float | None:
        """The pace as a multiple of real time, or `None` to run freely. It can be assigned."""
        speed: float | None = self._client.ask("status")["speed"]
        return speed

    @speed.setter
    def speed(self, factor: float | None) -> None:
        self._client.ask("speed", factor=factor)

    @property
    def models(self) -> Model:
        """The root of the model tree."""
        return Model(self, "/")

    def run(self) -> Stop:
        """Runs to the scenario's end, if that lies ahead.

        Otherwise it runs until it is held or, unless it is paced, until no event is left.
        """
        return self._drive("run")

    def run_until(self, time: Time) -> Stop:
        """Runs all events at or before `time`, and stops exactly there."""
        return self._drive("run", until=time_text(time))

    def run_for(self, span: Time) -> Stop:
        """Like `run_until`, for a span of time."""
        return self._drive("run", **{"for": time_text(span)})

    def step(self, by: Literal["event", "time-step"] = "event") -> Stop:
        """Runs the next event, or all events at its time."""
        return self._drive("step", by=by)

    def hold(self) -> None:
        """Holds a run that another thread or client has started."""
        self._client.ask("hold")

    def hold_on(self, *conditions: str, before: str | Iterable[str] = ()) -> None:
        """From now on, holds when one of these conditions becomes true, and before these entry points."""
        entry_points = [before] if isinstance(before, str) else list(before)
        self._client.ask("hold-on", when=conditions, before=entry_points)

    def _drive(self, method: str, **parameters: Json) -> Stop:
        try:
            self._client.ask(method, **parameters)
            status = self._client.ask("wait")
        except KeyboardInterrupt:
            self.hold()
            raise
        stopped = status["stopped"] or {"reason": "operator", "on": None, "error": None}
        if stopped["error"]:
            raise exception(stopped["error"])
        return Stop(reason=stopped["reason"], time=_span(status["time_ns"]), on=stopped["on"])

    def _type(self, path: str) -> Json:
        return self._client.ask("describe", path=path)["type"]

    def __getitem__(self, path: str) -> Any:
        """The value of a field, a failure or a property."""
        answer = self._client.ask("read", paths=[path])
        if error := answer["errors"].get(path):
            raise exception(error)
        return self._decode(path, answer["values"][path])

    def _decode(self, path: str, value: Json) -> Any:
        return value if isinstance(value, bool | float) else decode(value, self._type(path))

    def __setitem__(self, path: str, value: Any) -> None:
        self._client.ask("set", path=path, value=self._encode(path, value))

    def _encode(self, path: str, value: Any) -> Json:
        type_ = self._type(path)
        return encode(value, type_ if isinstance(type_, dict) else None)

    def _ipython_key_completions_(self) -> list[str]:
        tree = self._client.ask("tree")
        return [
            f"{model['path']}.{member['name']}"
            for model in tree["models"]
            for member in tree["types"][model["type"]]["members"]
            if member["kind"] in ("field", "failure", "property") and member["view"] != "None"
        ]

    def force(self, path: str, value: Any = None) -> None:
        """Makes a field show a value whatever is written to it: by default the one that it has."""
        self._client.ask("force", path=path, value=self._encode(path, value))

    def unforce(self, path: str) -> None:
        """Lets a forced field go."""
        self._client.ask("unforce", path=path)

    def forced(self) -> dict[str, Any]:
        """The fields that are forced, by anyone, with the values that they show."""
        fields = self._client.ask("forced")["fields"]
        return {it["path"]: self._decode(it["path"], it["value"]) for it in fields}

    def fail(self, path: str) -> None:
        """Sets a failure."""
        self._client.ask("fail", path=path)

    def unfail(self, path: str) -> None:
        """Clears a failure."""
        self._client.ask("unfail", path=path)

    def call(self, path: str, /, *arguments: Any, **named: Any) -> Any:
        """Calls an operation or an entry point, and gives its result.

        If the operation also writes parameters, this gives a dictionary of them, with any result
        under the key `return`.
        """
        parameters = self._client.ask("describe", path=path).get("parameters", [])
        inputs = [it["name"] for it in parameters if it["direction"] in ("In", "InOut")]
        if len(arguments) > len(inputs) or named.keys() & inputs[: len(arguments)]:
            raise TypeError(f"{path} takes ({', '.join(inputs)})")
        types = {
            "return" if it["direction"] == "Return" else it["name"]: it["type"] for it in parameters
        }
        given = dict(zip(inputs, arguments, strict=False)) | named
        answer = self._client.ask(
            "call",
            path=path,
            arguments={name: encode(it, types.get(name)) for name, it in given.items()},
        )
        results = {name: decode(it, types[name]) for name, it in answer["outputs"].items()}
        result = {"return": decode(answer["result"], types["return"])} if "return" in types else {}
        return results | result if results else result.get("return")

    @overload
    def store(self) -> Breakpoint: ...
    @overload
    def store(self, file: File) -> None: ...
    def store(self, file: File | None = None) -> Breakpoint | None:
        """Stores a breakpoint, in memory or as a file. An attached server keeps files in its folder."""
        if file is None:
            stored = self._client.ask("store")
            return Breakpoint(name=stored["name"], time=_span(stored["time_ns"]), _url=self.url)
        self._client.ask("store", file="stored" if self._server else os.fspath(file))
        if self._server:
            try:
                # The file is the old one or the new one, whole.
                with tempfile.TemporaryDirectory(dir=Path(file).parent) as beside:
                    os.replace(shutil.move(self._server.folder / "stored", beside), file)
            except OSError as error:
                raise CannotStore(f"{os.fspath(file)}: {error.strerror}") from error
        return None

    def restore(self, breakpoint: Breakpoint | File) -> None:
        """Goes back to a breakpoint in memory, or to one in a file."""
        if isinstance(breakpoint, Breakpoint):
            self._client.ask("restore", name=self._name(breakpoint))
            return
        try:
            copy = self._server and shutil.copyfile(breakpoint, self._server.folder / "restored")
        except OSError as error:
            raise InputError(f"{os.fspath(breakpoint)}: {error.strerror}") from error
        self._client.ask("restore", file="restored" if copy else os.fspath(breakpoint))

    def forget(self, breakpoint: Breakpoint) -> None:
        """Frees a breakpoint in memory. There can be a thousand at a time."""
        self._client.ask("forget", name=self._name(breakpoint))

    def _name(self, breakpoint: Breakpoint) -> str:
        if breakpoint._url != self.url:
            raise InputError("this breakpoint is another simulation's; store it as a file")
        return breakpoint.name

    def record(
        self, *paths: str | Model, every: Time | None = None, on_change: bool = False
    ) -> Recording:
        """Starts recording, at an interval or else after each time step. Paths may have wildcards."""
        interval = None if every is None else time_text(every)
        started = self._client.ask(
            "record", paths=[str(path) for path in paths], every=interval, on_change=on_change
        )
        return Recording(self._client, started)

    def log(self) -> list[Message]:
        """What has been logged. After 8 MiB the oldest messages are forgotten."""
        messages = self._client.ask("log", limit=2**31)["messages"]
        return [
            Message(
                time=_span(it["time_ns"]), path=it["path"], kind=it["kind"], message=it["message"]
            )
            for it in messages
        ]

    def expectations(self) -> list[Expectation]:
        """How the scenario's expectations stand, if the run ends now."""
        found = self._client.ask("expectations")["expectations"]
        return [
            Expectation(
                name=it["name"], origin=it["origin"], outcome=it["outcome"], detail=it["detail"]
            )
            for it in found
        ]


def _span(nanoseconds: int) -> pd.Timedelta:
    return pd.Timedelta(nanoseconds, "ns")
