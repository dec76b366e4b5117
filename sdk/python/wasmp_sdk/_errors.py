"""SMP exceptions."""

from typing import ClassVar


class Error(Exception):
    """An SMP exception. The name of its class is its name in every package.

    Derive a class to raise an exception of your own, or to catch one of another package or of the
    standard by its name.
    """

    sender = ""
    """The path of the object that threw it, if it came from the simulator or another model."""

    _by_name: ClassVar[dict[str, type["Error"]]] = {}

    def __init_subclass__(cls) -> None:
        Error._by_name[cls.__name__] = cls


def received(name: str, message: str, description: str, sender: str) -> Error:
    """The exception that the simulator has handed over."""
    kind = Error._by_name.get(name) or type(name, (Error,), {"__doc__": description})
    # A class may have a constructor of its own, whose arguments did not travel.
    error: Error = Error.__new__(kind)
    error.args, error.sender = (message,), sender
    return error


class NotFound(Error):
    """A path or a name leads to nothing."""


class NotPermitted(Error):
    """The package is restricted, and may not do this."""


class LimitExceeded(Error):
    """A limit was reached, such as the depth of nested calls."""


class Fault(Error):
    """The package that was called has trapped."""


class InvalidParameterValue(Error):
    """An operation refuses an argument."""


class InvalidPropertyValue(Error):
    """A property refuses a value."""


class CannotStore(Error):
    """State could not be put in a breakpoint."""


class CannotRestore(Error):
    """State could not be taken from a breakpoint."""
