//! Carries a device's packets over UDP, one to a datagram.

mod table;

use std::cell::Cell;
use std::io::ErrorKind;
use std::net::{SocketAddr, UdpSocket};
use std::rc::Rc;

use wasmp_kernel::printable;

pub(crate) use self::table::BridgeTable;
use crate::script::Act;
use crate::smp::{LogKind, Simple};
use crate::{Error, Run, Simulation};

/// How many datagrams of one bridge are taken before the simulation has another turn.
const BURST: usize = 64;

/// A scenario's `[[bridge]]`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Bridge {
    /// The path of a data sheet's model.
    pub device: String,
    /// Which of its interfaces, if several have data units.
    pub interface: Option<String>,
    /// Where telecommands arrive.
    pub listen: SocketAddr,
    /// Where telemetry goes. Otherwise it goes to whoever sent the last telecommand.
    pub send_to: Option<SocketAddr>,
    /// Where it was written, for messages.
    pub origin: String,
}

impl Bridge {
    /// A bridge for the model at this path, whose telemetry answers the last telecommand.
    pub fn new(device: impl Into<String>, listen: SocketAddr) -> Self {
        let device = device.into();
        Self {
            origin: format!("the bridge of {}", printable(&device)),
            device,
            interface: None,
            listen,
            send_to: None,
        }
    }
}

/// The open sockets of a scenario's bridges. Nothing opens them but [`open`](Self::open).
#[derive(Default)]
pub struct Bridges(Vec<Open>);

struct Open {
    link: Rc<Link>,
    /// The operation that takes a telecommand, and its parameter.
    inlet: Option<(String, String)>,
    follows_sender: bool,
}

struct Link {
    socket: UdpSocket,
    ground: Cell<Option<SocketAddr>>,
}

impl Bridges {
    /// Opens the bridges of a simulation's scenario, and logs their addresses. Telemetry flows from
    /// now on, and telecommands once a run is [given them](Run::set_bridges).
    pub fn open(simulation: &Simulation) -> Result<Self, Error> {
        let bridges = simulation.scenario().bridges.iter();
        bridges.map(|bridge| Open::new(simulation, bridge)).collect::<Result<_, _>>().map(Self)
    }

    /// The address at which each listens.
    pub fn addresses(&self) -> Vec<SocketAddr> {
        self.0.iter().filter_map(|open| open.link.socket.local_addr().ok()).collect()
    }

    /// A call for each telecommand that has arrived.
    pub(crate) fn telecommands(&self) -> Vec<Act> {
        self.0
            .iter()
            .flat_map(|open| std::iter::from_fn(|| open.receive()).take(BURST))
            .flatten()
            .collect()
    }
}

impl Open {
    fn new(simulation: &Simulation, bridge: &Bridge) -> Result<Self, Error> {
        let Bridge { device, interface, listen, send_to, origin } = bridge;
        let refuse = |problem: &str| Error::Input(format!("{origin}: {}", printable(problem)));
        let devices = simulation
            .devices
            .as_ref()
            .ok_or_else(|| refuse("a bridge needs a data sheet's model"))?;
        let port = devices.packet_port(simulation, device, interface.as_deref());
        let port = port.map_err(|exception| refuse(exception.message()))?;
        let bind = || {
            let socket = UdpSocket::bind(listen)?;
            socket.set_nonblocking(true).and_then(|()| Ok((socket.local_addr()?, socket)))
        };
        let (address, socket) =
            bind().map_err(|error| refuse(&format!("cannot listen on {listen}: {error}")))?;
        let model = simulation.component(device).map_err(|it| refuse(it.message()))?;
        simulation.log(
            model,
            LogKind::INFORMATION,
            &format!("its packets are bridged to udp://{address}"),
        );

        let link = Rc::new(Link { socket, ground: Cell::new(*send_to) });
        let weak = Rc::downgrade(&link);
        devices.tap(&port, move |packet| {
            // As on any UDP path, what cannot be sent is lost.
            if let Some((ground, link)) = weak.upgrade().and_then(|it| Some((it.ground.get()?, it)))
            {
                link.socket.send_to(packet, ground).ok();
            }
        });
        Ok(Self { link, inlet: port.inlet, follows_sender: send_to.is_none() })
    }

    /// `None` if nothing is waiting. A datagram may be no telecommand.
    fn receive(&self) -> Option<Option<Act>> {
        let mut buffer = [0; 1 << 16];
        match self.link.socket.recv_from(&mut buffer) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => None,
            // Windows reports here that an earlier datagram found nobody listening.
            Err(_) => Some(None),
            Ok((length, sender)) => {
                if self.follows_sender {
                    self.link.ground.set(Some(sender));
                }
                let packet = Simple::Bytes(buffer[..length].into());
                let inlet = self.inlet.clone().filter(|_| length > 0);
                Some(inlet.map(|(operation, parameter)| {
                    Act::Call(operation, vec![(parameter, packet.into())])
                }))
            }
        }
    }
}

impl Run<'_> {
    /// Takes telecommands from these bridges, between time steps.
    pub fn set_bridges(&mut self, bridges: Bridges) {
        self.bridges = bridges;
    }

    /// Delivers the telecommands that have arrived. A device that refuses one has logged why.
    pub(crate) fn take_telecommands(&mut self) -> Result<(), Error> {
        for act in self.bridges.telecommands() {
            self.catch_up()?;
            if let Err(exception) = act.change(self.simulation)
                && !matches!(exception.kind().to_string().as_str(), "Failed" | "Pending")
            {
                return Err(self.failed(exception));
            }
        }
        Ok(())
    }
}
