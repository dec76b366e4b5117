//! The example spacecraft against published values and closed forms.

use std::collections::HashMap;
use std::f64::consts::PI;
use std::sync::LazyLock;

use wasmp::Simulation;

use crate::demo::{record, smallsat};
use crate::support::time;

/// The seconds between two rows, which is the schedule's cycle.
const CYCLE: f64 = 10.0;

/// The recording of a day, with a row for each cycle, by column.
static DAY: LazyLock<HashMap<String, Vec<f64>>> = LazyLock::new(|| {
    let mut scenario = smallsat();
    scenario.record.every = Some(time("10s"));
    scenario.record.paths = [
        "/Environment/Orbit.position",
        "/Environment/Orbit.velocity",
        "/Environment/Sun.flux",
        "/Environment/Station.elevation",
        "/Satellite/Array.power",
        "/Satellite/Battery.energy",
        "/Satellite/Battery.shunted",
        "/Satellite/Bay.temperature",
        "/Satellite/Camera.power",
        "/Satellite/Heater.power",
        "/Satellite/Transmitter.power",
    ]
    .map(String::from)
    .into();
    let csv = record(&Simulation::new(&scenario).unwrap());
    let rows: Vec<Vec<_>> = csv.lines().map(|line| line.split(',').collect()).collect();
    let numbers = |index: usize| rows[1..].iter().map(|row| row[index].parse().unwrap()).collect();
    let paths = rows[0].iter().map(|heading| heading.split(' ').next().unwrap());
    let names = paths.map(|path| path.rsplit('/').next().unwrap().to_owned());
    names.enumerate().map(|(index, name)| (name, numbers(index))).collect()
});

fn column(name: &str) -> &'static [f64] {
    &DAY[name]
}

/// The start and the length, in seconds, of each whole stretch in which `holds` is true.
fn stretches(name: &str, holds: impl Fn(f64) -> bool) -> Vec<(f64, f64)> {
    let values = column(name);
    let changes = (1..values.len()).filter(|&row| holds(values[row]) != holds(values[row - 1]));
    let changes: Vec<_> = changes.skip_while(|&row| !holds(values[row])).collect();
    let seconds = |rows: usize| rows as f64 * CYCLE;
    changes.chunks_exact(2).map(|pair| (seconds(pair[0]), seconds(pair[1] - pair[0]))).collect()
}

/// The integral of a power over the day by the trapezium rule, in Wh.
fn watt_hours(watts: impl Fn(usize) -> f64) -> f64 {
    (1..column("time").len()).map(|row| (watts(row - 1) + watts(row)) / 2.0 * CYCLE / 3600.0).sum()
}

/// The power taken from the bus: 30 W and the switched loads, through converters of 92%.
fn demand(row: usize) -> f64 {
    let loads = ["Camera.power", "Heater.power", "Transmitter.power"].map(|name| column(name)[row]);
    (30.0 + loads.iter().sum::<f64>()) / 0.92
}

#[track_caller]
fn assert_near(actual: f64, expected: f64, tolerance: f64) {
    assert!((actual - expected).abs() <= tolerance, "{actual} is not {expected} ± {tolerance}");
}

/// The Sun's angle above the orbit, from the element set and the calendar alone.
fn beta(seconds: f64) -> f64 {
    // The solstice was at 12:26 UTC on 21 June 2006, and near aphelion the Sun moves 0.954° a day.
    let days = seconds / 86_400.0;
    let sun = (90.0 + 0.954 * (5.268 + days)).to_radians();
    // A sun-synchronous orbit turns once a year.
    let node = (247.6961 + 360.0 / 365.2422 * days).to_radians();
    let (inclination, obliquity) = (98.4283_f64.to_radians(), 23.438_f64.to_radians());
    let equatorial = sun.cos() * node.sin() - obliquity.cos() * sun.sin() * node.cos();
    (inclination.sin() * equatorial + inclination.cos() * obliquity.sin() * sun.sin()).asin()
}

/// From Vallado, Crawford, Hujsak and Kelso, "Revisiting Spacetrack Report #3", AIAA 2006-6753:
/// minutes after the epoch, km and km/s, for object 28057.
#[rustfmt::skip]
const PUBLISHED: [(usize, [f64; 3], [f64; 3]); 5] = [
    (0, [-2715.28237486, -6619.26436889, -0.01341443], [-1.008587273, 0.422782003, 7.385272942]),
    (120, [-1816.87920942, -1835.78762132, 6661.07926465], [2.325140071, 6.655669329, 2.463394512]),
    (480, [411.09332812, -1728.99769152, -6935.45548810], [-2.935970964, -6.684085058, 1.492800886]),
    (960, [2811.14062300, 5950.65707171, -2813.23705389], [-0.159662742, -3.121215491, -6.775341949]),
    (1440, [688.16056594, 4124.87618964, 5794.55994449], [2.810973665, 5.479585563, -4.224866316]),
];

#[test]
fn the_orbit_is_within_a_centimetre_of_the_published_one() {
    for (minutes, position, velocity) in PUBLISHED {
        for (index, axis) in ["x", "y", "z"].into_iter().enumerate() {
            let at = |name| column(&format!("Orbit.{name}.{axis}"))[minutes * 6];
            assert_near(at("position"), position[index], 1e-5);
            assert_near(at("velocity"), velocity[index], 1e-8);
        }
    }
}

#[test]
fn eclipses_last_as_long_as_the_closed_form_says() {
    let period = 86_400.0 / 14.354_780_80;
    let radius = (398_600.441_8 * (period / (2.0 * PI)).powi(2)).cbrt();
    let horizon = (1.0 - (6378.137 / radius).powi(2)).sqrt();
    let eclipses = stretches("Sun.flux", |flux| flux == 0.0);
    assert_eq!(eclipses.len(), 14);
    for (start, length) in eclipses {
        // One cycle for the sampling, and 5 s for an orbit that is not quite a circle.
        assert_near(length, period / PI * (horizon / beta(start).cos()).acos(), CYCLE + 5.0);
    }
}

#[test]
fn the_array_gives_its_rated_power_and_three_quarters_of_it_after_the_failure() {
    // The Earth was 1.0165 astronomical units from the Sun.
    let string = 1361.0 / 1.0165_f64.powi(2) * 0.085 * 0.25;
    let rows = column("time").iter().zip(column("Array.power")).zip(column("Sun.flux"));
    for ((&seconds, &power), &flux) in rows {
        let strings = if seconds <= 6.0 * 3600.0 { 4.0 } else { 3.0 };
        let expected = if flux > 0.0 { strings * string * beta(seconds).cos() } else { 0.0 };
        assert_near(power, expected, 0.1);
    }
}

#[test]
fn the_battery_gains_what_is_generated_less_what_is_used_shunted_and_lost() {
    let (energy, shunted) = (column("Battery.energy"), *column("Battery.shunted").last().unwrap());
    let surplus = |row| column("Array.power")[row] - demand(row);
    let (spare, drawn) =
        (watt_hours(|row| surplus(row).max(0.0)), watt_hours(|row| -surplus(row).min(0.0)));
    assert!(shunted > 0.0 && drawn > 200.0);
    // The computer switches loads after the bus is balanced, which moves each edge by a cycle.
    assert_near(energy[energy.len() - 1] - energy[0], 0.95 * (spare - shunted) - drawn, 0.5);
}

#[test]
fn the_bay_keeps_the_heat_that_it_does_not_radiate() {
    let celsius = column("Bay.temperature");
    let radiated = watt_hours(|row| 0.25 * 0.85 * 5.670_374e-8 * (celsius[row] + 273.15).powi(4));
    let absorbed = watt_hours(|row| 0.25 * (0.05 * column("Sun.flux")[row] + 0.85 * 55.0));
    let kept = 12e3 * (celsius[celsius.len() - 1] - celsius[0]) / 3600.0;
    assert_near(watt_hours(demand) + absorbed - radiated, kept, 0.5);
}

/// From `find_events` of Skyfield 1.55, for 50° N 5.15° E and a mask of 5°: the seconds at which
/// the satellite rises and sets, and its highest elevation in degrees.
const PASSES: [(f64, f64, f64); 7] = [
    (768.5, 1228.7, 11.64),
    (6523.5, 7253.8, 58.91),
    (12_543.3, 13_179.9, 22.5),
    (50_100.5, 50_635.3, 14.29),
    (55_990.4, 56_732.7, 89.79),
    (61_989.3, 62_554.1, 17.13),
    (85_277.1, 85_477.0, 6.01),
];

#[test]
fn passes_are_those_that_skyfield_finds() {
    let passes = stretches("Station.elevation", |elevation| elevation >= 5.0);
    assert_eq!(passes.len(), PASSES.len());
    for ((start, length), (rise, set, highest)) in passes.into_iter().zip(PASSES) {
        // Each edge shows in the first cycle after it.
        assert_near(start, rise + CYCLE / 2.0, CYCLE / 2.0 + 1.0);
        assert_near(start + length, set + CYCLE / 2.0, CYCLE / 2.0 + 1.0);
        let rows = (start / CYCLE) as usize..((start + length) / CYCLE) as usize;
        let peak = column("Station.elevation")[rows].iter().copied().fold(0.0, f64::max);
        // Overhead, the satellite moves almost 3° in half a cycle.
        assert_near(peak, highest, if highest > 80.0 { 3.0 } else { 0.1 });
    }
}
