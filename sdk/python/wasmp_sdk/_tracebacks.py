"""Tracebacks with the author's lines, which a package cannot read from files when it runs."""

import linecache
import re
import sys
import traceback

_SDK = __file__.rpartition("/")[0] + "/"
_sources: dict[str, list[str]] = {}


def _short(file: str) -> str:
    """componentize-py shows each folder of modules under a number."""
    return re.sub(r"^/(\d+|python)/", "", file)


def keep_sources() -> None:
    """Reads the author's modules, while the package is built."""
    for module in list(sys.modules.values()):
        file = getattr(module, "__file__", None) or ""
        if file.startswith("/0/") and file.endswith(".py"):
            _sources[file] = linecache.getlines(file)


def describe(error: BaseException) -> tuple[list[str], str]:
    """The lines of a traceback without the SDK's frames, and the place of its last frame."""
    chain = [error]
    while True:
        last = chain[-1]
        cause = last.__cause__ or (None if last.__suppress_context__ else last.__context__)
        if cause is None or cause in chain:
            break
        chain.append(cause)
    lines: list[str] = []
    place = ""
    for link in reversed(chain):
        lines.append("which led to:" if lines else "Traceback (most recent call last):")
        for frame, number in list(traceback.walk_tb(link.__traceback__))[-40:]:
            file, function = frame.f_code.co_filename, frame.f_code.co_name
            if not file.startswith(_SDK):
                place = f"{_short(file)}:{number}"
                lines.append(f'  File "{_short(file)}", line {number}, in {function}')
                lines += [f"    {it.strip()}" for it in _sources.get(file, [])[number - 1 : number]]
        lines.append(f"{type(link).__name__}: {link}")
    if isinstance(error, ImportError):
        lines.append("A package has only the modules that are imported at the top of a file.")
    return lines, place
