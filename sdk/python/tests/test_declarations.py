"""What the SDK checks with no simulator. The end-to-end tests run it in one."""

import pickle
from typing import Annotated, Any

import pytest
import wasmp_sdk as smp

UUID = "0b6f6c1e-52c4-4a43-9d3e-0c1f4f6f8a11"


def declare(hint: Any, member: Any, name: str = "x") -> Any:
    annotations = {} if hint is None else {name: hint}
    cls = type("Probe", (smp.Model,), {name: member, "__annotations__": annotations})
    smp.package("Tests", smp.model(UUID)(cls))
    return cls


def untyped(self, amount): ...
def two(self, a: int, b: int) -> None: ...
def one(self, a: int) -> None: ...
def reading(self) -> int: ...


@pytest.mark.parametrize(
    ("hint", "member", "words"),
    [
        (None, smp.field(), "annotate it with its type"),
        (list[int], smp.field(), "list is not an SMP type"),
        (tuple[int, ...], smp.field(), "tuple is not an SMP type"),
        (tuple[int, float], smp.field(), "tuple is not an SMP type"),
        (smp.UInt8, smp.field(256), "256 does not fit in UInt8"),
        (float, smp.event_source(), "annotate it as EventSource"),
        (smp.Reference[int], smp.reference(), "it must hold a @model"),
        (None, smp.operation(untyped), "annotate its parameter amount"),
        (None, smp.event_sink(two), "an event sink has one parameter or none"),
        (None, smp.entry_point(one), "an entry point has no parameters"),
        (None, smp.getter(reading), "put @property above @getter"),
    ],
)
def test_misuse_names_the_member_and_what_to_change(hint, member, words):
    with pytest.raises(TypeError, match=f"Probe.x: {words}"):
        declare(hint, member)


def test_a_wrong_option_is_refused():
    with pytest.raises(TypeError, match="no option 'units'"):
        smp.field(units="K")
    with pytest.raises(TypeError, match="give the time a unit"):
        smp.entry_point(every=1)
    with pytest.raises(TypeError, match="Model uses this name"):
        declare(bool, smp.field(), "connect")


def test_a_plain_value_cannot_hide_an_inherited_field():
    derived = type("Derived", (declare(float, smp.output()),), {"x": 5.0})
    with pytest.raises(TypeError, match=r"Derived\.x hides a member"):
        derived()


def test_two_models_cannot_share_a_uuid():
    with pytest.raises(TypeError, match="the same UUID"):
        smp.package("Tests", declare(int, smp.field()), declare(int, smp.field()))


@pytest.mark.parametrize(
    ("hint", "written", "kept"),
    [
        (float, 1, 1.0),
        (smp.Float32, 2**24 + 1, float(2**24)),
        (smp.Duration, "1.5s", smp.Duration(1_500_000_000)),
        (smp.DateTime, "2000-01-01T13:00:01+01:00", smp.DateTime(10**9)),
        (bytes, bytearray(b"a"), b"a"),
        (Annotated[tuple[int, ...], smp.Length(2)], [1, 2], (1, 2)),
    ],
)
def test_a_field_keeps_what_a_breakpoint_would_give_back(hint, written, kept):
    probe = declare(hint, smp.field())()
    probe.x = written
    assert (probe.x, type(probe.x)) == (kept, type(kept))


@pytest.mark.parametrize(
    ("hint", "written"),
    [
        (int, 1.5),
        (int, 2**63),
        (smp.Int8, -129),
        (float, "1"),
        (bool, 1),
        (str, "\ud800"),
        (bytes, 3),
        (smp.Duration, 1.5),
        (smp.Duration, "0.1ns"),
        (tuple[int, int], [1]),
    ],
)
def test_a_field_refuses_a_value_of_another_type(hint, written):
    probe = declare(hint, smp.field())()
    before = probe.x
    with pytest.raises((TypeError, ValueError, OverflowError), match="cannot set x"):
        probe.x = written
    assert probe.x == before


def test_durations_are_exact():
    assert smp.Duration("201d") + 1 == 201 * 86_400 * 10**9 + 1
    assert f"{smp.Duration('1.5h') - smp.Duration('30min')}" == "1h"
    assert smp.Duration.from_seconds(0.25).seconds == 0.25


def test_a_unit_test_links_plain_objects_and_has_no_services():
    probe = declare(smp.Reference[Any], smp.reference())()
    probe.x.add("stub")
    assert list(probe.x) == ["stub"]
    with pytest.raises(RuntimeError, match="this needs a simulator"):
        smp.time_keeper.simulation_time()


def test_a_stored_value_names_no_private_module():
    stored = pickle.dumps([smp.Duration("1s"), smp.DateTime(5), smp.NotFound("gone")])
    assert b"wasmp_sdk." not in stored
    assert pickle.loads(stored)[0].seconds == 1
