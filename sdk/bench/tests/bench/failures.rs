//! What a test shows when a model throws or panics.

use std::process::Command;

use wasmp_bench::Bench;
use wasmp_sdk::prelude::*;

use crate::models::{PACKAGE, Plant, Tank};

#[test]
#[should_panic(expected = "Leak in /Tank.fill: the floor is wet")]
fn an_uncaught_exception_fails_the_test() {
    let bench = Bench::new(PACKAGE);
    bench.add::<Tank>("Tank").leaks.fail();
    bench.run_for("1min");
}

#[test]
fn an_expected_exception_holds_the_run_which_can_go_on() {
    let bench = Bench::new(PACKAGE);
    let tank = bench.add::<Tank>("Tank");
    tank.leaks.fail();
    let exception = bench.try_run_for("1min").unwrap_err();
    assert_eq!(exception.kind(), &ExceptionKind::named("Leak"));
    assert_eq!(bench.now(), Duration::from_secs(1));
    tank.leaks.unfail();
    assert_eq!(bench.try_run_for("1s"), Ok(()));
}

#[test]
fn an_exception_on_the_way_to_connect_comes_back() {
    let bench = Bench::new(PACKAGE);
    bench.add::<Plant>("Plant").size.set(3);
    assert_eq!(bench.try_connect().unwrap_err().kind(), &ExceptionKind::ContainerFull);
}

#[test]
#[should_panic(expected = "Leak in /B.pour")]
fn an_exception_of_a_sink_is_not_lost_outside_a_run() {
    let bench = Bench::new(PACKAGE);
    let [a, b] = ["A", "B"].map(|name| bench.add::<Tank>(name));
    bench.subscribe(&a.filled, &b, Tank::POUR);
    b.leaks.fail();
    a.fill().unwrap();
}

#[test]
#[should_panic(expected = "the wall gave way")]
fn a_panic_is_the_test_s_own() {
    let bench = Bench::new(PACKAGE);
    let tank = bench.add::<Tank>("Tank");
    bench.run_for("2s");
    tank.bursts.fail();
    bench.run_for("1min");
}

#[test]
fn a_panic_shows_its_line_its_model_and_the_time_and_an_exception_the_line_of_the_test() {
    let shown = |test: &str| {
        let mut harness = Command::new(std::env::current_exe().unwrap());
        let output = harness.args([test, "--show-output"]).env("RUST_BACKTRACE", "0").output();
        String::from_utf8(output.unwrap().stdout).unwrap()
    };
    let panic = shown("a_panic_is_the_test_s_own");
    assert!(panic.contains("models.rs:") && panic.contains("  in /Tank.fill at 3s"), "{panic}");
    let exception = shown("an_uncaught_exception_fails_the_test");
    assert!(exception.contains(concat!("panicked at ", file!())), "{exception}");
}

#[test]
#[should_panic(expected = "has the UUID of another model")]
fn a_copied_uuid_is_named() {
    #[derive(Model)]
    #[smp(uuid = "41f0b7a2-93c6-4e58-8d17-6b2a5c9e0d02")]
    struct Copied {}

    Bench::new(PACKAGE).add::<Copied>("Copy");
}

#[test]
#[should_panic(expected = "/Plant is not a bench::models::Tank")]
fn a_model_of_another_type_is_not_found() {
    let bench = Bench::new(PACKAGE);
    bench.add::<Plant>("Plant");
    bench.find::<Tank>("/Plant");
}

#[test]
#[should_panic(expected = "make a `wasmp_bench::Bench` first")]
fn a_service_with_no_bench_says_what_it_needs() {
    drop(Bench::new(PACKAGE));
    time_keeper::simulation_time();
}

#[test]
fn a_package_cannot_pose_as_a_tool_that_asks_for_descriptions() {
    let _bench = Bench::new(PACKAGE);
    let request = wasmp_sdk::uuid!("b7a1f0de-5c3e-4d19-8a64-2f9e00000000");
    let kind = wasmp_sdk::definitions::TypeKind::String(0);
    let refusal = wasmp_sdk::type_registry::add(request, "Request", "", kind).unwrap_err();
    assert_eq!(*refusal.kind(), ExceptionKind::NotPermitted);
}
