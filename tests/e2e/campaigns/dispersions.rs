//! What each dispersion draws, against closed forms.

use wasmp::campaign::Campaign;
use wasmp::{Duration, Scenario, Value};

use super::{column, counters};
use crate::demo::smallsat;

const RUNS: u64 = 10_000;

/// The values of one path in many runs, none of which is done.
fn drawn(mut scenario: Scenario, path: &str, dispersion: &str) -> Vec<Value> {
    scenario.campaign.vary = vec![(path.into(), dispersion.parse().unwrap())];
    scenario.campaign.runs = Some(RUNS);
    let campaign = Campaign::new(&scenario).unwrap();
    (0..RUNS).map(|run| campaign.scenario(run).values.pop().unwrap().1).collect()
}

#[test]
fn means_variances_and_ranges_are_those_of_the_closed_forms() {
    let folder = counters("");
    let scenario = Scenario::read(&folder.path("scenario.toml")).unwrap();
    let (far, pi) = (f64::INFINITY, std::f64::consts::PI);
    for (field, dispersion, mean, variance, range) in [
        ("input", "uniform(-2, 10)", 4.0, 12.0, -2.0..=10.0),
        ("input", "normal(5, 3)", 5.0, 9.0, -far..=far),
        // The half-normal distribution.
        ("input", "normal(0, 1, 0, 99)", (2.0 / pi).sqrt(), 1.0 - 2.0 / pi, 0.0..=99.0),
        ("count", "uniform(1, 6)", 3.5, 35.0 / 12.0, 1.0..=6.0),
        // Rounding adds a twelfth: Sheppard's correction.
        ("count", "normal(-7.5, 2)", -7.5, 4.0 + 1.0 / 12.0, -far..=far),
        ("count", "choice(0, 0, 0, 4)", 1.0, 3.0, 0.0..=4.0),
        ("period", "uniform(1min, PT2M)", 90.0, 300.0, 60.0..=120.0),
        ("period", "normal(1s, 100ms)", 1.0, 0.01, -far..=far),
    ] {
        let number = |value: &Value| {
            let time = value.to::<Duration>().map(Duration::as_secs_f64);
            time.or_else(|_| value.to::<f64>()).unwrap()
        };
        let values = drawn(scenario.clone(), &format!("/Top/A.{field}"), dispersion);
        let sample: Vec<_> = values.iter().map(number).collect();
        let moment =
            |power| sample.iter().map(|x| (x - mean).powi(power)).sum::<f64>() / RUNS as f64;
        // Each is within four standard errors.
        let error = |variance: f64| 4.0 * (variance / RUNS as f64).sqrt();
        assert!(moment(1).abs() < error(variance), "{dispersion}: {}", moment(1));
        let limit = error(moment(4) - variance * variance);
        assert!((moment(2) - variance).abs() < limit, "{dispersion}: {}", moment(2));
        assert!(sample.iter().all(|x| range.contains(x)), "{dispersion}");
    }
}

#[test]
fn enumerations_failures_and_structures_are_varied_by_name() {
    for (path, dispersion, first) in [
        ("/Satellite/Computer.mode", "choice()", "Nominal"),
        ("/Satellite/Computer.mode", "uniform(Nominal, LowPower)", "LowPower"),
        ("/Satellite/Array.open_circuit", "grid()", "true"),
        ("/Environment/Orbit.position", r#"choice({"x": 1, "y": 2}, {"z": 3})"#, "{z: 3}"),
    ] {
        let values = drawn(smallsat(), path, dispersion);
        let count = values.iter().filter(|value| value.to_string() == first).count() as u64;
        assert!(count.abs_diff(RUNS / 2) < 2 * RUNS.isqrt(), "{dispersion}: {count}");
    }
}

#[test]
fn grids_cross_with_the_last_moving_fastest() {
    let command = "campaign --vary /Top/A.period=grid(500ms..1s,2) --vary /Top/A.input=grid(0.1..0.7,3) \
                   --print /Top/A.input --print /Top/A.count";
    let folder = counters("");
    let csv = folder.wasmp(command).ok();
    assert_eq!(column(&csv, "/Top/A.period"), ["0.5", "0.5", "0.5", "1", "1", "1"]);
    assert_eq!(column(&csv, "/Top/A.input (start)"), ["0.1", "0.4", "0.7", "0.1", "0.4", "0.7"]);
    assert_eq!(column(&csv, "/Top/A.count"), ["20", "20", "20", "10", "10", "10"]);

    let longer = folder.wasmp(&format!("{command} --runs 7")).fails(0, &["6 grid points unevenly"]);
    assert_eq!(column(&longer.stdout, "/Top/A.count")[6], "20");
}

#[test]
fn a_draw_that_the_type_cannot_hold_fails_only_its_run() {
    let folder = counters("");
    let command = format!("campaign --runs 12 --vary /Top/B.increment=normal({},1e6)", i64::MAX);
    let csv = folder.wasmp(&command).fails(1, &["cannot set /Top/B.increment"]).stdout;
    assert!(column(&csv, "status").contains(&"passed".into()), "{csv}");
}

#[test]
fn a_dispersion_that_does_not_fit_is_refused() {
    let folder = counters("");
    for (variation, words) in [
        ("count", "then `=`"),
        ("count=3", "write uniform(LOW,HIGH), normal"),
        ("count=uniform(1)", "write uniform(LOW,HIGH)"),
        ("count=uniform(1,,2)", "missing beside a comma"),
        ("count=uniform(2,1)", "the low end comes first"),
        ("count=uniform(0.5,2)", "`0.5` is not a valid Int64"),
        ("count=choice()", "list the values"),
        ("count=choice('1)", "not closed"),
        ("count=grid(1..5)", "grid(FIRST..LAST,COUNT)"),
        ("cuont=grid(1)", "cannot vary /Top/A.cuont"),
        ("count=grid(1) --vary /Top/A.count=grid(2)", "varied twice"),
        ("input=uniform(0,inf)", "not finite"),
        ("input=normal(0,-1)", "sigma cannot be negative"),
        ("input=normal(0,1,2,3)", "outside the bounds"),
        ("input=normal(0,1,0,0)", "far closer than sigma"),
        ("period=uniform(1,2)", "a number and a unit"),
        ("stuck=normal(0,1)", "use choice or grid"),
    ] {
        folder.wasmp(&format!("campaign --runs 2 --vary /Top/A.{variation}")).fails(2, &[words]);
    }
}
