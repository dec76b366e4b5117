"""The model tree as attributes, so that a shell or a notebook completes its names."""

import functools
from typing import TYPE_CHECKING, Any

from ._client import Json
from .exceptions import NotFound

if TYPE_CHECKING:
    from ._simulation import Simulation

_WITH_VALUES = ("field", "failure", "property")
_CALLABLE = ("operation", "entry-point")


class Model:
    """A model, or the simulator, as `Simulation.models` leads to it.

    A child is a `Model`; a field, failure or property is its value, and can be assigned; an
    operation or an entry point is a function; a container or a reference is a list of models.
    `model["wheels[2].speed"]` reaches any path below it. Its own attributes start with an
    underscore, which no SMP name does, and `str(model)` is its path.
    """

    _simulation: "Simulation"
    _path: str

    def __init__(self, simulation: "Simulation", path: str) -> None:
        vars(self).update(_simulation=simulation, _path=path)

    def _describe(self, name: str = "") -> Json:
        return self._simulation._client.ask("describe", path=self._below(name))

    def _below(self, name: str) -> str:
        return f"{self._path.rstrip('/')}/{name}"

    def __getitem__(self, name: str) -> Any:
        found = self._describe(name)
        path, kind = found["path"], found["kind"]
        if kind == "model":
            return Model(self._simulation, path)
        if kind in _WITH_VALUES:
            return self._simulation[path]
        if kind in _CALLABLE:
            function = functools.partial(self._simulation.call, path)
            function.__doc__ = found["description"]
            return function
        if kind in ("container", "reference"):
            return [Model(self._simulation, target) for target in found["targets"]]
        raise NotFound(f"{path} is an {kind.replace('-', ' ')}, which has no value")

    def __setitem__(self, name: str, value: Any) -> None:
        self._simulation[self._below(name)] = value

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_"):
            raise AttributeError(name)
        try:
            return self[name]
        except NotFound as error:
            raise AttributeError(error.message) from None

    def __setattr__(self, name: str, value: Any) -> None:
        self[name] = value

    def __dir__(self) -> list[str]:
        model = self._describe()
        shown = (
            it
            for it in model["members"]
            if it["view"] != "None" and not it["kind"].startswith("event")
        )
        children = (path.rpartition("/")[2] for path in model["children"])
        return [*children, *(member["name"] for member in shown)]

    def _ipython_key_completions_(self) -> list[str]:
        return dir(self)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Model) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash(self._path)

    def __str__(self) -> str:
        return self._path

    def __repr__(self) -> str:
        return f"<{self._describe()['type']} {self._path}>"
