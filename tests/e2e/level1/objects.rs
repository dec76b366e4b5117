//! The tree, and what models add to it.

use wasmp::breakpoint::Matching;

use super::{passes, rigs, rigs_of};

#[test]
fn a_model_finds_and_describes_objects() {
    passes("Near::Tree", "find_objects", &[]);
}

#[test]
fn a_model_uses_factories_and_a_service_of_any_package() {
    passes("Near::Tree", "use_factories_and_services", &[]);
}

#[test]
fn children_made_while_publishing_or_configuring_take_every_step() {
    for rig in rigs("Near::Tree") {
        for path in ["/Router", "/Model/Early", "/Model/Late"] {
            let steps = rig.show(&format!("{path}.steps"));
            assert_eq!(steps, "publish:Publishing configure:Publishing connect:Connected ");
        }
    }
}

#[test]
fn collections_keep_bounds_and_types_and_lose_what_is_deleted() {
    passes("Near::Tree", "keep_bounds 0s prune", &["0s Late disconnects"]);
}

#[test]
fn a_linking_model_lets_go() {
    passes("Near::Tree", "hold_on_to_others", &["0s Late disconnects"]);
}

#[test]
fn members_published_at_run_time_work_and_are_stored() {
    for rig in rigs("Near::Growing") {
        let breakpoint = rig.snapshot().unwrap();
        rig.take("0s use_them");
        rig.set_value("/Model.scratch", 7).unwrap();
        rig.set_value("/Model.broken", true).unwrap();
        rig.restore_snapshot(&breakpoint, Matching::Exact).unwrap();
        let values =
            ["total", "broken", "channel0"].map(|name| rig.show(&format!("/Model.{name}")));
        assert_eq!(values, ["0", "false", "0.5"]);
        assert_eq!(rig.value("/Model.scratch").unwrap(), 7f32.into());
        assert_eq!(rig.element(rig.field("/Model.scratch").unwrap()).unwrap().unit(), "K");
        rig.take("use_them");
    }
}

#[test]
fn a_model_publishes_as_it_is_configured() {
    for rig in rigs_of("Near::Growing", &["Near::Peer"], |scenario| {
        scenario.values.push(("/Model.channels".into(), 3.into()));
    }) {
        assert!(rig.field("/Model.channel2").is_ok() && rig.field("/Model.channel3").is_err());
    }
}
