//! The same peer and actor under other UUIDs, so that whatever they do can cross packages.

#[path = "../../models/src/actor.rs"]
mod actor;
#[path = "../../models/src/peer.rs"]
mod peer;

use level1_models::{Bus, Device, Percent, Wheel, id};

const FIRST_ID: u128 = 0x200;

wasmp_sdk::package!(Far::Away: actor::Actor, peer::Peer);
