//! Level 2, on native models that note what is done to them.

mod assemblies;
mod atomicity;
mod checking;
mod corpus;
mod deferral;
mod interface;
mod links;
mod probe;
mod rig;
mod schedules;
#[path = "../../../../tests/skipping.rs"]
mod skipping;
mod stand_ins;
mod triggers;
mod values;
mod xml;
