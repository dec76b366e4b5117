"""What has to hold between this client and a later server."""

import json
import subprocess

import pytest
import wasmp
from wasmp import _client, exceptions


def test_keys_that_a_later_server_adds_are_ignored(counters, monkeypatch):
    def grown(answer):
        is_record = answer.keys() & {"path", "name", "kind", "reason", "time_ns", "members"}
        return answer | {"unheard_of": 1} if is_record else answer

    loads = json.loads
    monkeypatch.setattr(json, "loads", lambda text: loads(text, object_hook=grown))
    counts, mark = counters.record("/Top/A.count"), counters.store()
    assert counters.run_until(2).reason == "reached"
    assert counters.models.Top.A.scale(3) == 6
    assert list(counts.frame()["/Top/A.count"]) == [0, 1, 2]
    counters.restore(mark)
    assert counters["/Top/A.count"] == 0


@pytest.mark.parametrize(
    ("kind", "smp", "expected"),
    [
        ("Unavailable", False, exceptions.ConnectionLost),
        ("Unavailable", True, exceptions.named("Unavailable")),
        ("UnheardOf", False, exceptions.Error),
    ],
)
def test_a_models_exception_is_not_taken_for_the_servers(kind, smp, expected):
    error = {"kind": kind, "smp": smp, "message": "", "sender": "", "backtrace": []}
    assert type(_client.exception(error)) is expected


def test_a_client_learns_the_version(counters):
    printed = subprocess.check_output([wasmp.executable(), "--version"], text=True)
    assert printed.split() == ["wasmp", counters.version]
