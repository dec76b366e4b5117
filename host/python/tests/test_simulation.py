"""Operating a simulation. The tutorial's Counter gives every expected value."""

import signal
import subprocess
import threading
from datetime import timedelta

import pandas as pd
import pytest
import wasmp
from wasmp import exceptions


def test_runs_and_steps_to_exact_times(counters):
    assert counters.run_until("2.5s") == wasmp.Stop(
        reason="reached", time=pd.Timedelta("2.5s"), on=None
    )
    assert (counters["/Top/A.count"], counters["/Top/B.count"], counters.events) == (2, 3, 2)
    assert counters.step().time == timedelta(seconds=3)
    assert counters.run_for(0.1).time.value == 3_100_000_000
    assert counters.run_for(timedelta(minutes=1)).time == pd.Timedelta("63.1s")
    assert counters["/Top/A.last"] == timedelta(seconds=63)


def test_times_stay_exact_past_53_bits(folder, simulate):
    period = pd.Timedelta(2**53 + 1, "ns")
    inputs = folder / "tutorial.wasm", folder / "counters.smpasb"
    simulation = simulate(*inputs, values={"/Top/A.period": period})
    steps = simulation.record("/Top/A.last")
    simulation.run_until(3 * period)
    assert simulation["/Top/A.last"].value == 3 * (2**53 + 1)
    assert list(steps.frame().index) == [n * period for n in range(4)]


def test_writes_forces_fails_and_calls(counters):
    counters["/Top/A.stepSize"] = 5
    counters.run_until(1)
    assert counters.call("/Top/A.scale", 3) == 15
    assert counters.call("/Top/A.scale", factor=2) == 30
    counters.force("/Top/A.count")
    counters.run_until(2)
    assert counters["/Top/A.count"] == 30
    counters.unforce("/Top/A.count")
    counters.fail("/Top/A.stuck")
    counters.run_until(5)
    assert (counters["/Top/A.count"], counters["/Top/A.stuck"]) == (35, True)
    counters.unfail("/Top/A.stuck")
    assert counters.call("/Top/A.step") is None
    assert counters["/Top/A.count"] == 40
    with pytest.raises(TypeError, match=r"takes \(factor\)"):
        counters.call("/Top/A.scale", 1, 2)


def test_a_number_for_a_duration_is_seconds(counters):
    counters["/Top/B.period"] = 0.25
    assert counters["/Top/B.period"] == timedelta(milliseconds=250)


def test_restores_from_memory_and_from_a_file(counters, folder, simulate):
    counters.run_until(3)
    mark = counters.store()
    counters.store("three.wbp")
    counters.run_until(9)
    counters.restore(mark)
    assert (counters.time, counters["/Top/A.count"]) == (mark.time, 3)
    counters.run_until(5)
    counters.restore("three.wbp")
    assert counters["/Top/B.count"] == 1 + 2 + 3
    counters.forget(mark)
    with pytest.raises(exceptions.NotFound):
        counters.restore(mark)
    other = simulate(
        folder / "tutorial.wasm", folder / "counters.smpasb", restore=folder / "three.wbp"
    )
    assert other.time == mark.time
    with pytest.raises(wasmp.InputError, match="another simulation"):
        other.restore(counters.store())


def test_holds_on_a_condition_and_before_an_entry_point(counters):
    counters.hold_on("/Top/B.count > 20")
    stop = counters.run()
    assert (stop.reason, stop.time.seconds, stop.on) == ("condition", 6, "/Top/B.count > 20")
    counters.hold_on(before="/Top/A.step")
    assert counters.run().reason == "entry-point"
    assert (counters.time, counters["/Top/A.count"]) == (timedelta(seconds=7), 6)


def test_the_tree_completes_reads_writes_and_calls(counters):
    top = counters.models.Top
    assert "Top" in dir(counters.models)
    assert {"count", "stepSize", "scale", "stuck"} <= set(dir(top.A))
    assert top.children == [top.A, top.B]
    top.A.count = 4
    assert top.A.scale(factor=2) == top["A.count"] == 8
    assert repr(top.A) == "<Tutorial::Counter /Top/A>"
    assert "/Top/B.output" in counters._ipython_key_completions_()
    with pytest.raises(AttributeError, match="did you mean `count`"):
        _ = top.A.cont
    with pytest.raises(exceptions.NotFound):
        top.A.cont = 1


def test_every_type_comes_back_as_it_was_written(guest, simulate):
    it = simulate(*guest("level1-near", "Near::Values")).models.It
    extremes = it.primitives
    assert (extremes["uint64"], extremes["int64"]) == (2**64 - 1, -(2**63))
    assert (extremes["duration"].value, extremes["bytes"]) == (2**63 - 1, b"\0\xff")
    assert extremes["dateTime"] == pd.Timestamp(946_728_000 * 10**9 - 2**63, tz="UTC")
    changed = extremes | {"float64": float("-inf"), "string8": "42"}
    assert it.echo(changed) == changed
    it["craft.wheels[1]"] = {"speed": 2.5, "mode": "On"}
    assert it.craft["wheels"][1] == {"speed": 2.5, "mode": "On"}


def test_lists_the_largest_things_that_are_forced(guest, simulate):
    simulation = simulate(*guest("level1-near", "Near::Values"))
    assert simulation.forced() == {}
    simulation.force("/It.craft.wheels[0].speed", 1.5)
    simulation.force("/It.craft.wheels[1]", {"speed": 2.5, "mode": "On"})
    assert list(simulation.forced().items()) == [
        ("/It.craft.wheels[0].speed", 1.5),
        ("/It.craft.wheels[1]", {"speed": 2.5, "mode": "On"}),
    ]
    simulation.force("/It.craft.wheels")
    assert list(simulation.forced()) == ["/It.craft.wheels"]
    simulation.unforce("/It.craft")
    assert simulation.forced() == {}


def test_one_folder_to_search_needs_no_list(folder, simulate):
    (folder / "parts").mkdir()
    (folder / "counters.smpasb").rename(folder / "parts/counters.smpasb")
    (folder / "outer.smpasb").write_text(
        """<A:Assembly xmlns:A="http://www.ecss.nl/smp/2025/Smdl/Assembly" Id="O" Name="O">
        <Model Name="Outer" Implementation="Tutorial::Group">
        <Assembly Name="Inner" Container="children"><Assembly>counters.smpasb</Assembly></Assembly>
        </Model></A:Assembly>"""
    )
    simulation = simulate(
        folder / "tutorial.wasm", folder / "outer.smpasb", search=folder / "parts"
    )
    assert simulation["/Outer/Inner/A.count"] == 0


def test_smp_exceptions_are_python_exceptions(counters):
    with pytest.raises(exceptions.InvalidFieldValue, match="not a valid Int64"):
        counters["/Top/A.count"] = "many"
    with pytest.raises(LookupError, match="did you mean `count`"):
        counters["/Top/A.cuont"]
    counters.run_until(2)
    with pytest.raises(wasmp.InputError, match="already 2s"):
        counters.run_until(1)


def test_a_models_own_exception_has_a_class(guest, simulate):
    simulation = simulate(*guest("rogue", "Rogues::Rogue"))
    with pytest.raises(wasmp.SmpException) as caught:
        simulation.call("/It.attempt", "escape-throw")
    name = caught.type.__name__
    assert caught.type is exceptions.named(name)
    assert not hasattr(exceptions, name)


def test_an_operation_gives_the_parameters_that_it_writes(guest, simulate):
    peer = simulate(*guest("level1-far", "Far::Away::Peer")).models.It
    assert peer.mix([2, 3], {"speed": 1.5}, calls=4) == {
        "calls": 5,
        "to": {"speed": -1.5, "mode": "Off"},
        "return": [3.0, 4.5],
    }


def test_a_trap_is_a_fault_with_a_backtrace(guest, simulate):
    simulation = simulate(*guest("rogue", "Rogues::Rogue"), values={"/It.act": "panic"})
    with pytest.raises(exceptions.Fault, match="the wheel came off") as caught:
        simulation.run_until(10)
    assert any("give_up" in frame for frame in caught.value.backtrace)
    assert simulation.time == timedelta(seconds=3)


def test_bad_input_names_the_file(folder):
    (folder / "scenario.toml").write_text("untill = '1s'")
    with pytest.raises(wasmp.InputError, match=r"scenario.toml:1:1.*did you mean `until`"):
        wasmp.Simulation()


def test_expectations_and_files_of_the_scenario(folder):
    (folder / "scenario.toml").write_text(
        """inputs = ["tutorial.wasm", "counters.smpasb"]
        until = "3s"
        record = { paths = "/Top/A.count", out = "a.parquet" }
        expect = [{ that = "/Top/A.count == 3" }, { that = "/Top/A.count < 2", always = true }]"""
    )
    with wasmp.Simulation() as simulation:
        assert simulation.run().time == timedelta(seconds=3)
        assert [bool(it) for it in simulation.expectations()] == [True, False]
    assert list(wasmp.read_recording("a.parquet")["/Top/A.count"]) == [0, 1, 2, 3]
    with pytest.raises(exceptions.ConnectionLost):
        simulation.run()


def test_ctrl_c_holds_a_run_without_end(counters):
    # A shell starts a background job with this signal ignored.
    signal.signal(signal.SIGINT, signal.default_int_handler)

    def signal_once_it_runs():
        while counters.events == 0:
            pass
        signal.pthread_kill(threading.main_thread().ident, signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        threading.Thread(target=signal_once_it_runs).start()
        counters.run()
    held = counters.events
    counters.step()
    assert counters.events == held + 1


def test_attaches_to_a_server_and_leaves_it_running(folder):
    command = [wasmp.executable(), "serve", "tutorial.wasm", "counters.smpasb", "--supervised"]
    with subprocess.Popen(
        command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True
    ) as server:
        url = server.stdout.readline().strip()
        with wasmp.Simulation.attach(url) as first:
            first["/Top/A.count"] = 9
        assert wasmp.Simulation.attach(url)["/Top/A.count"] == 9
        with pytest.raises(exceptions.NotPermitted):
            wasmp.Simulation.attach(url + "0")
