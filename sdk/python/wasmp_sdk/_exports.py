"""What the simulator calls. componentize-py finds these classes by their names."""

import importlib
import io
import sys
from collections.abc import Callable
from typing import Any, TypeVar

from componentize_py_types import Err
from wit_world import exports
from wit_world.exports.persist import Storage

from . import _persist, _random, _tracebacks, logger, scheduler
from ._errors import Error
from ._members import EntryPoint
from ._model import Model, attach, members_of
from ._objects import Component, running
from ._package import Package, register
from ._persist import instances
from ._types import description_of
from ._wit import to_uuid, types

__all__ = [
    "EntryPoints", "EventSinks", "Factory", "Fields", "Lifecycle", "Operations", "Persist", "load",
]  # fmt: skip

T = TypeVar("T")


def load(module: str) -> None:
    """Imports the author's module, while the package is built."""
    _random.install()
    importlib.import_module(module)
    if not Package.name:
        raise RuntimeError(f'{module} must end with wasmp_sdk.package("Name", FirstModel, …)')
    _tracebacks.keep_sources()


def _thrown(error: BaseException, has_catcher: bool) -> Err[types.Exception]:
    """Any exception as an SMP one. Its traceback is logged, unless a caller may expect it."""
    message, sender = str(error), error.sender if isinstance(error, Error) else ""
    if not (has_catcher and isinstance(error, Error)):
        lines, place = _tracebacks.describe(error)
        for line in lines:
            logger.error(line)
        if place and not sender:
            message += f" ({place})"
    message = message.encode(errors="replace").decode()
    return Err(types.Exception(type(error).__name__, message, description_of(type(error)), sender))


def _enter(component: int, call: Callable[[Any], T], has_catcher: bool = False) -> T:
    running.append(component)
    try:
        return call(instances[component])
    except BaseException as error:
        raise _thrown(error, has_catcher) from None
    finally:
        running.pop()


def _declared(member: types.Member) -> Any:
    return instances[member.component]._smp_members[member.index]


class Factory(exports.Factory):
    def initialise(self) -> str:
        _random.STREAM.while_building = None
        if isinstance(sys.stdout, io.TextIOWrapper):
            sys.stdout.reconfigure(line_buffering=True)
        try:
            register()
        except Exception as error:
            raise _thrown(error, has_catcher=True) from None
        return Package.name

    def create(self, factory: types.Uuid, component: int) -> None:
        def initialise(model: Model) -> None:
            attach(model, component)
            # The simulator does not know the model yet, so it is not told of these writes.
            model._component = None
            type(model).__init__(model)
            model._component = component

        instances[component] = object.__new__(Package.models[to_uuid(factory)])
        _enter(component, initialise)

    def delete(self, component: int) -> None:
        if model := instances.pop(component, None):
            model._component = None

    def finalise(self) -> None:
        sys.stdout.flush()


class Lifecycle(exports.Lifecycle):
    def publish(self, component: int) -> None:
        _enter(component, lambda model: model.publish())

    def configure(self, component: int) -> None:
        _enter(component, lambda model: model.configure())

    def connect(self, component: int) -> None:
        def connect(model: Model) -> None:
            for member in members_of(type(model)):
                if isinstance(member, EntryPoint) and member.every:
                    scheduler.add(getattr(model, member.attribute), every=member.every)
            model.connect()

        _enter(component, connect)

    def disconnect(self, component: int) -> None:
        _enter(component, lambda model: model.disconnect())

    def remove_links(self, component: int, target: int) -> None:
        _enter(component, lambda model: model.remove_links(Component(target)))


class EntryPoints(exports.EntryPoints):
    def execute(self, entry_point: types.Member) -> None:
        attribute = _declared(entry_point).attribute
        _enter(entry_point.component, lambda model: getattr(model, attribute)())


class Fields(exports.Fields):
    def get(self, field: types.Member, first: int, count: int) -> list[types.Simple]:
        member, values = _declared(field), vars(instances[field.component])
        leaves: list[types.Simple] = member.type.flatten(values[member.attribute])
        return leaves[first : first + count]

    def set(self, field: types.Member, first: int, value: list[types.Simple]) -> None:
        member, values = _declared(field), vars(instances[field.component])
        leaves = member.type.flatten(values[member.attribute])
        leaves[first : first + len(value)] = value
        values[member.attribute] = member.type.build(iter(leaves))


def _call(target: types.Member, arguments: list[types.Simple]) -> list[types.Simple]:
    member, leaves = _declared(target), iter(arguments)

    def call(model: Model) -> Any:
        values = [kind.build(leaves) for kind in member.parameters.values()]
        result = getattr(model, member.attribute)(*values)
        return member.result.flatten(member.result.check(result))

    return list(_enter(target.component, call, has_catcher=True))


class EventSinks(exports.EventSinks):
    def notify(self, sink: types.Member, source: types.Member, argument: types.Simple) -> None:
        _call(sink, [argument])


class Operations(exports.Operations):
    def invoke(self, operation: types.Member, arguments: list[types.Simple]) -> list[types.Simple]:
        return _call(operation, arguments)

    def get_property(self, property: types.Member) -> list[types.Simple]:
        member = _declared(property)

        def get(model: Model) -> Any:
            return member.result.flatten(member.result.check(getattr(model, member.attribute)))

        return list(_enter(property.component, get, has_catcher=True))

    def set_property(self, property: types.Member, value: list[types.Simple]) -> None:
        member = _declared(property)

        def assign(model: Model) -> None:
            setattr(model, member.attribute, member.result.build(iter(value)))

        _enter(property.component, assign, has_catcher=True)


class Persist(exports.Persist):
    def store_state(self, component: int, breakpoint: str) -> Storage:
        return Storage(_enter(component, _persist.store, has_catcher=True), [])

    def restore_state(self, component: int, breakpoint: str, storage: Storage) -> None:
        _enter(component, lambda model: _persist.restore(model, storage.data), has_catcher=True)
