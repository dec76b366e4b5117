"""The control API over HTTP."""

import json
from contextlib import closing
from http.client import HTTPConnection, HTTPException
from typing import Any
from urllib.parse import parse_qs, urlsplit

from . import exceptions

Json = Any

_NOT_FROM_SMP: dict[str, type[exceptions.Error]] = {
    "InvalidRequest": exceptions.InputError,
    "NotPermitted": exceptions.NotPermitted,
    "RunFailed": exceptions.RunFailed,
    "Unavailable": exceptions.ConnectionLost,
}


def exception(error: Json) -> exceptions.Error:
    """The exception that an error of the API stands for."""
    if not error["smp"]:
        return _NOT_FROM_SMP.get(error["kind"], exceptions.Error)(error["message"])
    kind = exceptions.named(error["kind"])
    return kind(error["message"], sender=error["sender"], backtrace=error["backtrace"])


class Client:
    """Each request has a connection of its own, so that another thread can hold a run."""

    def __init__(self, url: str) -> None:
        parts = urlsplit(url)
        tokens = parse_qs(parts.query).get("token")
        if parts.scheme != "http" or not tokens:
            raise exceptions.InputError("give the whole address that `wasmp serve` printed")
        self.url = url
        self._host = parts.netloc
        self._headers = {"Authorization": f"Bearer {tokens[0]}", "Connection": "close"}
        self.is_closed = False

    def ask(self, method: str, **parameters: Json) -> Json:
        if self.is_closed:
            raise exceptions.ConnectionLost("the simulation is closed")
        body = json.dumps(parameters, allow_nan=False).encode()
        try:
            with closing(HTTPConnection(self._host)) as connection:
                connection.request("POST", f"/api/{method}", body, self._headers)
                response = connection.getresponse()
                text = response.read().decode()
        except (OSError, HTTPException) as error:
            raise exceptions.ConnectionLost(f"the simulation does not answer: {error}") from error
        if response.getheader("Content-Type") != "application/json":
            raise exceptions.InputError(f"{response.status} {response.reason}: {text}")
        answer = json.loads(text)
        if response.status != 200:
            raise exception(answer["error"])
        return answer
