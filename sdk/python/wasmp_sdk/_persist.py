"""A model's own state, as the bytes of a breakpoint."""

import io
import pickle
import random
from typing import Any

from . import resolver
from ._errors import CannotRestore, CannotStore
from ._model import Model
from ._objects import Component, Field, Member, path

instances: dict[int, Model] = {}
"""This package's models, by handle."""


class _Pickler(pickle._Pickler):
    def memoize(self, obj: Any) -> None:
        # Whether equal values are one object differs after a restore, and must not show.
        if not isinstance(obj, str | bytes | tuple | frozenset):
            super().memoize(obj)  # type: ignore[misc]

    def reducer_override(self, obj: Any) -> Any:
        # Made with no seed, it would draw one from the package's stream, which is restored by then.
        return (
            (random.Random, (0,), obj.getstate()) if type(obj) is random.Random else NotImplemented
        )

    def persistent_id(self, obj: Any) -> Any:
        """A handle means nothing in another process, so its path is stored."""
        if isinstance(obj, Component):
            return ("component", path(obj), *obj._names.items())
        if isinstance(obj, Model) and obj._component is not None:
            return ("model", path(obj))
        if isinstance(obj, Field | Member):
            return ("field" if isinstance(obj, Field) else "member", path(obj))
        if getattr(obj, "__dict__", {}).get("_handle") and type(obj).__module__ == Field.__module__:
            raise TypeError(f"keep the model rather than its {type(obj).__name__}")
        return None


class _Unpickler(pickle.Unpickler):
    def persistent_load(self, pid: Any) -> Any:
        kind, where, *names = pid
        if kind in ("field", "member"):
            return getattr(resolver, kind)(where)
        handle = resolver.component(where)._component
        return instances[handle] if kind == "model" else Component(handle, dict(names))


def store(model: Model) -> bytes:
    state, out = model.store_state(), io.BytesIO()
    if type(state) is dict and not state:
        return b""
    try:
        _Pickler(out, protocol=5).dump(state)
    except (pickle.PicklingError, TypeError, AttributeError) as error:
        raise CannotStore(f"{error}; override store_state to leave it out") from error
    return out.getvalue()


def restore(model: Model, data: bytes) -> None:
    try:
        state = _Unpickler(io.BytesIO(data)).load() if data else {}
    except Exception as error:
        raise CannotRestore(f"its stored attributes cannot be read: {error}") from error
    model.restore_state(state)
