//! Simulations of the misbehaving packages, beside the tutorial.

use std::fs;

use wasmp::scenario::PackageEntry;
use wasmp::smp::Result;
use wasmp::{Scenario, Simulation};

use crate::support::{Folder, building, example, guest};

/// The tutorial, and then a test package whose entry `adjust` may change.
pub fn scenario(package: &str, adjust: impl FnOnce(&mut PackageEntry)) -> Option<Scenario> {
    let mut scenario = Scenario::of([example("tutorial"), guest(package)?]).unwrap();
    adjust(&mut scenario.packages[1]);
    Some(scenario)
}

/// In Standby: `/Clock` and then `/Rogue` step each second, and the rogue refers to the clock.
pub fn with_rogue(scenario: &Scenario) -> Simulation {
    let mut simulation =
        building(scenario, &[("Tutorial::Counter", "Clock"), ("Rogues::Rogue", "Rogue")]);
    simulation.set_value("/Clock.period", "1s").unwrap();
    let clock = simulation.member("/Clock.step").unwrap().component;
    simulation.add_reference(simulation.member("/Rogue.peer").unwrap(), clock).unwrap();
    simulation.connect().unwrap();
    simulation
}

pub fn attempt(simulation: &Simulation, act: &str) -> Result {
    simulation.call("/Rogue.attempt", [("act", act.into())]).map(drop)
}

pub fn number(simulation: &Simulation, path: &str) -> i64 {
    simulation.value(path).unwrap().to().unwrap()
}

#[track_caller]
pub fn says(text: impl ToString, words: &[&str]) {
    let text = text.to_string();
    words.iter().for_each(|word| assert!(text.contains(word), "no `{word}` in: {text}"));
}

/// A folder whose `scenario.toml` has `/Top/Clock`, which steps each second, and then `models` by
/// factory and name. `entry` ends the table of the package, which is loaded first.
pub fn project(package: &str, entry: &str, models: &[(&str, &str)]) -> Option<Folder> {
    let folder = Folder::new();
    fs::copy(guest(package)?, folder.path("guest.wasm")).unwrap();
    folder.copy(&example("tutorial"));
    let child = |&(factory, name): &(&str, &str)| {
        format!(r#"<Model Container="children" Name="{name}" Implementation="{factory}"/>"#)
    };
    let children: String =
        [("Tutorial::Counter", "Clock")].iter().chain(models).map(child).collect();
    folder.write(
        "top.smpasb",
        format!(
            r#"<Assembly:Assembly xmlns:Assembly="http://www.ecss.nl/smp/2025/Smdl/Assembly" Id="A" Name="A">
              <Model Name="Top" Implementation="Tutorial::Group">{children}</Model>
            </Assembly:Assembly>"#
        ),
    );
    folder.write(
        "scenario.toml",
        format!(
            "inputs = ['tutorial.wasm', 'top.smpasb']\n\
             set = {{ '/Top/Clock.period' = '1s' }}\n\
             [[package]]\nfile = 'guest.wasm'\n{entry}"
        ),
    );
    Some(folder)
}

/// A [`project`] with one rogue, `/Top/Rogue`.
pub fn rogue_project(entry: &str) -> Option<Folder> {
    project("rogue", entry, &[("Rogues::Rogue", "Rogue")])
}
