"""Logs, with the time and the path of the running model. A unit test gets it from `logging`."""

import logging

from ._objects import running
from ._wit import logger, types

__all__ = ["debug", "error", "event", "info", "log", "warning"]

_LEVELS = {"Debug": logging.DEBUG, "Warning": logging.WARNING, "Error": logging.ERROR}


def log(kind: str, message: object) -> None:
    """Logs a message of any kind, which is added if it is new."""
    text = str(message).encode(errors="replace").decode()
    if running:
        logger.log(types.Object_Component(running[-1]), logger.query_log_kind(kind), text)
    else:
        logging.getLogger("wasmp").log(_LEVELS.get(kind, logging.INFO), text)


def debug(message: object) -> None:
    """Logs what only `wasmp -v` shows."""
    log("Debug", message)


def info(message: object) -> None:
    """Logs information."""
    log("Information", message)


def event(message: object) -> None:
    """Logs that something has happened in the simulated world."""
    log("Event", message)


def warning(message: object) -> None:
    """Logs a warning."""
    log("Warning", message)


def error(message: object) -> None:
    """Logs an error. The run goes on."""
    log("Error", message)
