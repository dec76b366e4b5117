//! A kernel with the models of some sheets.

use std::cell::RefCell;
use std::ops::Deref;
use std::rc::Rc;

use wasmp_devices::Devices;
use wasmp_kernel::{Duration, Kernel, Policy, Request, Result, Value};
use wasmp_seds::{Dialect, Loader, Sheets};

use crate::peer::Peer;

pub struct Rig {
    kernel: Kernel,
    pub devices: Devices,
    pub peer: Peer,
    log: Rc<RefCell<Vec<String>>>,
}

impl Deref for Rig {
    type Target = Kernel;

    fn deref(&self) -> &Kernel {
        &self.kernel
    }
}

pub fn read(xml: &str) -> Sheets {
    Loader::new().text("sheet.xml", xml).load().unwrap_or_else(|problems| panic!("{problems}"))
}

impl Rig {
    /// In Building, with `/Peer`, which implements `interfaces`, and an instance of each of `models`.
    pub fn build(sheets: Sheets, models: &[&str], interfaces: &[&str]) -> Self {
        let (kernel, log) = (Kernel::default(), Rc::<RefCell<Vec<String>>>::default());
        let kept = log.clone();
        kernel.on_log(move |record| {
            kept.borrow_mut().push(format!("{}: {}", record.path, record.message))
        });
        let (peer, devices) =
            (Peer::new(&sheets, interfaces), Devices::new(sheets, Dialect::Standard));
        kernel.load(devices.clone(), Policy::default()).unwrap();
        kernel.load(peer.clone(), Policy::default()).unwrap();
        for model in models.iter().chain(&["Peer"]) {
            kernel.add_model(model, model.rsplit(':').next().unwrap()).unwrap();
        }
        kernel.publish().unwrap();
        Self { kernel, devices, peer, log }
    }

    /// `/Device`, connected. If there is a `port`, that and `/Peer` are linked both ways.
    pub fn new(xml: &str, port: &str, interfaces: &[&str]) -> Self {
        let rig = Self::build(read(xml), &["t::Device"], interfaces);
        if !port.is_empty() {
            rig.link(&format!("/Device.{port}"), "/Peer.other");
        }
        rig.connect().unwrap();
        rig
    }

    pub fn alone(xml: &str) -> Self {
        Self::new(xml, "", &[])
    }

    /// Makes each of two references hold the other's model.
    pub fn link(&self, reference: &str, back: &str) {
        let [reference, back] = [reference, back].map(|path| self.member(path).unwrap());
        self.add_reference(reference, back.component).unwrap();
        self.add_reference(back, reference.component).unwrap();
    }

    pub fn call(&self, path: &str, arguments: &[(&str, Value)]) -> Result<Request> {
        call(self, path, arguments)
    }

    /// Calls an operation of `/Device` with arguments such as `a=1 b=2`.
    pub fn send(&self, operation: &str, arguments: &str) -> Result<Request> {
        let pairs = arguments.split_whitespace().map(|pair| pair.split_once('=').unwrap());
        self.call(
            &format!("/Device.{operation}"),
            &pairs.map(|(name, text)| (name, text.into())).collect::<Vec<_>>(),
        )
    }

    /// A field as text. A path that does not start with `/` is in `/Device`.
    pub fn show(&self, path: &str) -> String {
        let path = if path.starts_with('/') { path.into() } else { format!("/Device.{path}") };
        self.get(self.field(&path).unwrap()).unwrap().to_string()
    }

    pub fn run_to(&self, milliseconds: i32) {
        self.run_until(Duration::from_millis(milliseconds)).unwrap();
    }

    pub fn log(&self) -> Vec<String> {
        self.log.take()
    }

    #[track_caller]
    pub fn assert_nominal(&self) {
        assert_eq!(self.log(), [""; 0]);
    }

    /// The failure of `/Device` is set, and one message says why.
    #[track_caller]
    pub fn assert_off_nominal(&self, reason: &str) {
        let log = self.log();
        assert!(
            matches!(&log[..], [only] if only.starts_with("/Device: off nominal: ") && only.contains(reason)),
            "{log:?}"
        );
        assert!(self.is_failed(self.component("/Device").unwrap()).unwrap());
        assert!(self.show("off_nominal_reason").contains(reason));
    }
}

pub fn call(kernel: &Kernel, path: &str, arguments: &[(&str, Value)]) -> Result<Request> {
    let mut request = kernel.request(kernel.member(path)?)?;
    arguments.iter().try_for_each(|(name, value)| request.set(name, value.clone()).map(drop))?;
    kernel.invoke(&mut request).map(|()| request)
}

pub fn record<const N: usize>(parts: [(&str, Value); N]) -> Value {
    Value::Structure(parts.into_iter().map(|(name, value)| (name.into(), value)).collect())
}
