//! Runs CCSDS electronic data sheets (SEDS) as SMP models.
//!
//! [`Devices`] is a package with one model type for each component of some sheets. A
//! [`Description`] shows the same to a tool.
//!
//! ```
//! use wasmp_devices::Devices;
//! use wasmp_kernel::{Duration, Kernel, Policy};
//! use wasmp_seds::{Dialect, Loader};
//!
//! let sheet = r#"<PackageFile xmlns="http://www.ccsds.org/schema/sois/seds">
//!   <Package name="acme/power"><ComponentSet><Component name="Fuse"><Implementation>
//!     <StateMachineSet><StateMachine name="wire" defaultEntryState="Whole">
//!       <State name="Whole"/>
//!       <State name="Blown"/>
//!       <Transition name="Blow" fromState="Whole" toState="Blown">
//!         <OnTimer nanosecondsAfterEntry="500000000"/>
//!       </Transition>
//!     </StateMachine></StateMachineSet>
//!   </Implementation></Component></ComponentSet></Package>
//! </PackageFile>"#;
//! let sheets = Loader::new().text("fuse.xml", sheet).load().unwrap();
//!
//! let kernel = Kernel::default();
//! kernel.load(Devices::new(sheets, Dialect::Standard), Policy::default())?;
//! kernel.add_model("acme::power::Fuse", "Main")?;
//! kernel.connect()?;
//! kernel.run_until(Duration::from_secs(1))?;
//! assert_eq!(kernel.get(kernel.field("/Main.wire")?)?.to_string(), "Blown");
//! # Ok::<(), wasmp_kernel::Exception>(())
//! ```

mod description;
mod device;
mod layout;
mod package;
mod packets;

pub use description::Description;
pub use package::Devices;
pub use packets::PacketPort;
