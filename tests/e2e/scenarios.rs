//! Scenarios: actions and expectations. `/Top/A` counts each second and adds its count to `/Top/B`.

mod recordings;
mod series;
mod testing;

use serde_json::{Value, json};

use crate::rogues::rogue_project;
use crate::support::{Folder, counters};

/// The counters, with a `scenario.toml` that ends in `rest`.
fn scenario(rest: &str) -> Folder {
    let folder = counters();
    folder.write("scenario.toml", format!("inputs = ['tutorial.wasm', 'counters.smpasb']\n{rest}"));
    folder
}

/// The counts of `/Top/A` at each second, after `rest`.
fn counts(rest: &str) -> String {
    column(&scenario(rest).wasmp("run --record /Top/A.count --every 1s").ok(), 1)
}

fn column(csv: &str, index: usize) -> String {
    Vec::from_iter(csv.lines().skip(1).map(|line| line.split(',').nth(index).unwrap())).join(" ")
}

#[test]
fn a_timed_action_follows_the_events_at_its_time() {
    let rest = "until = '8s'
        action = [
            { at = '7s', unfail = '/Top/A.stuck' },
            { at = '1s', set = { '/Top/A.stepSize' = 10 } },
            { at = '2s', call = '/Top/A.scale', with = { factor = 2 } },
            { at = '2s', force = { '/Top/A.count' = -1 } },
            { at = '3.5s', unforce = '/Top/A.count', call = '/Top/A.step' },
            { at = '5s', fail = ['/Top/A.stuck', '/Top/B.stuck'] },
        ]";
    // While it is forced, the step at 3 s writes -1 + 10.
    assert_eq!(counts(rest), "0 1 -1 -1 29 39 39 39 49");
}

#[test]
fn an_action_between_events_sees_its_own_time() {
    let folder = scenario("until = '2s'\naction = [{ at = '1.25s', call = '/Top/B.step' }]");
    assert_eq!(folder.wasmp("run --print /Top/B.last").ok(), "/Top/B.last = 1.25s\n");
}

#[test]
fn a_conditional_action_is_done_each_time_that_its_condition_becomes_true() {
    let wrap =
        "until = '7s'\naction = [{ when = '/Top/A.count >= 3', set = { '/Top/A.count' = 0 } }]";
    assert_eq!(counts(wrap), "0 1 2 0 1 2 0 1");
    let once = "until = '5s'\naction = [{ when = '/Top/A.count>=2', call = '/Top/A.scale', with.factor = 10 }]";
    assert_eq!(counts(once), "0 1 20 21 22 23");
}

#[test]
fn actions_that_set_each_other_off_come_to_rest() {
    let rest = "until = '2s'
        action = [
            { when = '/Top/A.count == 9', set = { '/Top/A.count' = 1 } },
            { when = '/Top/A.count == 1', set = { '/Top/A.count' = 9 } },
        ]";
    assert_eq!(counts(rest), "0 1 2");
}

#[test]
fn an_action_stores_and_holds_at_its_time() {
    let folder = scenario(
        "action = [
            { at = '2.5s', store = 'at-{time}.wbp' },
            { when = '/Top/B.count == 10', hold = true },
        ]",
    );
    let ended: Value = serde_json::from_str(&folder.wasmp("run --json").ok()).unwrap();
    assert_eq!(ended["time_ns"], json!(4_000_000_000_u64));
    let restored = folder.wasmp("run --restore at-2.5s.wbp --until 2.5s --print /Top/B.count");
    assert_eq!(restored.ok(), "/Top/B.count = 3\n");
}

#[test]
fn a_script_goes_on_exactly_from_a_breakpoint_at_any_time() {
    let folder = scenario(
        "until = '9s'
        series = [{ file = 'steps.csv' }]
        record.paths = '/Top/*.count'
        action = [
            { at = '0s', set = { '/Top/B.count' = 50 } },
            { at = '3s', call = '/Top/A.scale', with.factor = 2 },
            { when = '/Top/A.count > 4', call = '/Top/B.scale', with.factor = -1 },
            { when = '/Top/A.count > 12', set = { '/Top/A.count' = 0 } },
        ]",
    );
    folder.write("steps.csv", "time,/Top/A.increment\n0,1\n4,2\n5.5,3\n");
    let run = |options: &str| folder.wasmp(&format!("run {options}")).ok();
    for record in ["--on-change", "--every 700ms"] {
        let unbroken = run(record);
        for time in ["0", "2.1s", "3s", "3.3s", "4s", "5.5s", "6s", "8.9s"] {
            let first = run(&format!("{record} --until {time} --store half.wbp"));
            let second = run(&format!("{record} --restore half.wbp"));
            assert_eq!(first + second.split_once('\n').unwrap().1, unbroken, "from {time}");
        }
    }
    // The count became 6 at 3 s, after the last row before the breakpoint.
    run("--until 3.3s --store half.wbp");
    assert!(run("--on-change --every 700ms --restore half.wbp").contains("\n3.5,6,"));
}

#[test]
fn a_value_that_is_set_over_a_breakpoint_can_set_off_an_action() {
    let folder = scenario("action = [{ when = '/Top/A.count >= 10', fail = '/Top/A.stuck' }]");
    folder.wasmp("run --until 1s --store one.wbp").ok();
    let branch =
        folder.wasmp("run --restore one.wbp --set /Top/A.count=20 --until 5s --print /Top/A.count");
    assert_eq!(branch.ok(), "/Top/A.count = 21\n");
}

#[test]
fn conditions_compare_exactly_by_type() {
    let verdict = |condition: &str| {
        let rest = format!(
            "until = '3s'\nset = {{ '/Top/A.input' = 0.1, '/Top/B.increment' = 9007199254740993 }}\nexpect = [{{ that = '{condition}' }}]"
        );
        scenario(&rest).wasmp("run").status
    };
    for (condition, holds) in [
        ("/Top/A.count > 2.5 and /Top/B.count > /Top/A.count", true),
        ("/Top/A.count == 1 and /Top/B.count == 6 or /Top/A.stepSize == 1", true),
        ("/Top/A.count == 3 and /Top/A.stuck", false),
        ("/Top/B.increment == 9007199254740992", false),
        ("/Top/A.output == 1 +- 0.11", true),
        ("/Top/A.output == 1 ± 0.09", false),
        ("/Top/A.last != 3100ms +- 100ms", false),
        ("/Top/A.last <= PT3S", true),
    ] {
        assert_eq!(verdict(condition), i32::from(!holds), "{condition}");
    }
}

#[test]
fn an_unmet_expectation_says_where_when_and_with_what() {
    let folder = scenario(
        "until = '5s'
[[expect]]
that = '/Top/B.count < 6'
always = true
[[expect]]
that = '/Top/A.count == 2'
at = '2.5s'
[[expect]]
name = 'it goes far'
that = '/Top/A.count > 0'
at = '6s'",
    );
    let outcome = folder.wasmp("run --print /Top/A.count").fails(
        1,
        &[
            "scenario.toml:3:1: always /Top/B.count < 6: failed at 3s, with /Top/B.count = 6",
            "scenario.toml:9:1: it goes far: the run stopped before",
            "2 of 3 expectations failed",
        ],
    );
    assert_eq!(outcome.stdout, "/Top/A.count = 5\n");
}

#[test]
fn a_mistake_in_a_script_is_found_before_the_run() {
    for (rest, words) in [
        (
            "[[action]]\nat = '1h'\nset = { '/Top/A.cuont' = 1 }",
            ["toml:2:1", "did you mean `count`"],
        ),
        (
            "[[action]]\nat = '1h'\nset = { '/Top/A.count' = 1.5 }",
            ["toml:2:1", "not a valid Int64"],
        ),
        ("[[action]]\nat = '1h'\nfail = '/Top/A.count'", ["toml:2:1", "not a failure"]),
        ("[[action]]\nat = '1h'\ncall = '/Top/A.scale'\nwith.facter = 2", ["toml:2:1", "`factor`"]),
        ("[[action]]\nat = '1h'\nfroce = {}", ["toml:4:1", "did you mean `force`"]),
        ("[[action]]\nat = '1h'", ["toml:2:1", "does nothing"]),
        ("[[action]]\nhold = true", ["toml:2:1", "either `at`"]),
        ("[[action]]\nat = '1h'\nstore = 'tutorial.wasm'", ["tutorial.wasm", "uses this file"]),
        ("[[expect]]\nthat = '/Top/A.count = 1'", ["toml:3:8", "`=` is not one of"]),
        ("[[expect]]\nthat = '/Top/A.last > 5'", ["toml:2:1", "/Top/A.last"]),
        ("[[expect]]\nthat = '/Top/A.last > /Top/A.count'", ["toml:2:1", "cannot be compared"]),
        ("[[expect]]\nthat = '/Top/A.count'", ["toml:2:1", "`true` is not a valid Int64"]),
    ] {
        let folder = scenario(rest);
        folder.wasmp("run --until 1s --record /Top/A --out a.csv").fails(2, &words);
        assert!(!folder.path("a.csv").exists(), "{rest}");
    }
}

#[test]
fn an_action_may_expect_an_exception() {
    let action = |act, throws| {
        format!(
            "[[action]]\nat = '1s'\ncall = '/Top/Rogue.attempt'\nwith.act = '{act}'\nthrows = {throws}"
        )
    };
    let run = |act, throws| Some(rogue_project(&action(act, throws))?.wasmp("run --until 2s"));
    let Some(expected) = run("escape-throw", true) else { return };
    expected.ok();
    run("escape-throw", false).unwrap().fails(1, &[]);
    run("", true).unwrap().fails(1, &["nothing was thrown"]);
}

#[test]
fn a_scenario_builds_on_another_but_keeps_its_own_results() {
    let folder = scenario(
        "until = '2s'
        set = { '/Top/A.increment' = 5, '/Top/B.count' = 100 }
        record = { paths = '/Top/A', out = 'base.csv' }
        action = [{ at = '1s', call = '/Top/A.scale', with.factor = 2, store = 'base.wbp' }]
        expect = [{ that = '/Top/A.count == 15' }]",
    );
    folder.write(
        "cases/slow.toml",
        "inputs = ['../scenario.toml']\nset = { '/Top/A.increment' = 2 }",
    );
    let printed =
        folder.wasmp("run cases/slow.toml --print /Top/A.count --print /Top/B.count").ok();
    assert_eq!(printed, "/Top/A.count = 6\n/Top/B.count = 108\n");
    assert!(!folder.path("base.csv").exists() && !folder.path("base.wbp").exists());

    folder.write("scenario.toml", "inputs = ['cases/slow.toml']");
    folder.wasmp("run").fails(2, &["in a circle"]);
}
