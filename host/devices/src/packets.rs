//! A device's packets, for software outside the simulation.

use std::rc::Rc;

use wasmp_kernel::ExceptionKind::{InvalidObjectType, NotFound};
use wasmp_kernel::{Kernel, Result, did_you_mean, printable};
use wasmp_seds::model::Side;

use crate::Devices;
use crate::device::Turn;
use crate::layout::{Exchange, Way};

/// An interface of a device that carries data units.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PacketPort {
    /// The path of the operation through which a packet reaches the device, and the name of its one
    /// parameter. An interface that only sends has none.
    pub inlet: Option<(String, String)>,
    device: String,
    port: usize,
}

/// It goes by path, since a restore may make the device anew.
#[derive(Clone)]
pub(crate) struct Tap {
    pub device: String,
    pub port: usize,
    pub listener: Rc<Listener>,
}

type Listener = dyn Fn(&[u8]);

impl Devices {
    /// The interface called `interface` of the device at `path`, or else its only one with data units.
    pub fn packet_port(
        &self,
        kernel: &Kernel,
        path: &str,
        interface: Option<&str>,
    ) -> Result<PacketPort> {
        let model = kernel.component(path)?;
        let path = kernel.path(model);
        let Ok((device, 0)) = self.find(kernel, model) else {
            return Err(InvalidObjectType.with(format!("{path} is not the model of a data sheet")));
        };
        let (blueprint, declared) =
            (&device.blueprint, &self.0.sheets[device.blueprint.component].ports);
        let exchanges = |port: usize| blueprint.ports[port].contract.exchanges.iter();
        let has_packets =
            |&port: &usize| exchanges(port).flat_map(|it| &it.slots).any(|slot| slot.is_data_unit);
        let all: Vec<_> = (0..declared.len())
            .filter(has_packets)
            .map(|it| (it, &*declared[it].about.name))
            .collect();
        let names: Vec<_> = all.iter().map(|&(_, name)| name).collect();
        let port = match (interface, &all[..]) {
            (_, []) => Err(format!("no interface of {path} has a `dataUnit` argument")),
            (None, [(only, _)]) => Ok(*only),
            (None, _) => Err(format!("name the `interface` of {path}: {}", names.join(" or "))),
            (Some(wanted), _) => {
                all.iter().find(|(_, name)| *name == wanted).map(|it| it.0).ok_or_else(|| {
                    format!(
                        "{path} has no interface `{}` with a `dataUnit` argument{}",
                        printable(wanted),
                        did_you_mean(wanted, &names)
                    )
                })
            }
        };
        let port = port.map_err(|message| NotFound.with(message))?;

        let way = if declared[port].side == Side::Provided { Way::Request } else { Way::Notice };
        let holder = Turn::new(kernel, &self.0, &device).holder(port).unwrap_or(model);
        let inlet = |exchange: &Exchange| match exchange.carried(way).collect::<Vec<_>>()[..] {
            [only] if only.is_data_unit && exchange.goes(way) => Some((
                format!("{}.{}", kernel.path(holder), exchange.member_name(way)),
                only.name.clone(),
            )),
            _ => None,
        };
        Ok(PacketPort { inlet: exchanges(port).find_map(inlet), device: path, port })
    }

    /// Calls `listener` with each data unit that the device sends on the port, whether or not that
    /// is linked. The simulation cannot tell.
    pub fn tap(&self, port: &PacketPort, listener: impl Fn(&[u8]) + 'static) {
        self.0.taps.borrow_mut().push(Tap {
            device: port.device.clone(),
            port: port.port,
            listener: Rc::new(listener),
        });
    }
}
