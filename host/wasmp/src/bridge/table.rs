//! The `[[bridge]]` tables of a scenario file.

use std::net::{Ipv4Addr, SocketAddr};

use serde::de::Error as _;
use serde::{Deserialize, Deserializer};

use super::Bridge;

#[derive(Deserialize)]
#[serde(deny_unknown_fields, rename_all = "kebab-case")]
pub(crate) struct BridgeTable {
    device: String,
    interface: Option<String>,
    listen: Option<Address>,
    send_to: Option<Address>,
}

/// A port of the loopback address, or an address with its port. No name is looked up.
struct Address(SocketAddr);

impl<'de> Deserialize<'de> for Address {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let address = match toml::Value::deserialize(deserializer)? {
            toml::Value::Integer(port) => port.try_into().ok().map(loopback),
            toml::Value::String(text) => text.parse().ok(),
            _ => None,
        };
        let advice =
            "write a port such as 5010, or an address and a port such as \"192.0.2.7:5010\"";
        address.map(Self).ok_or_else(|| D::Error::custom(advice))
    }
}

fn loopback(port: u16) -> SocketAddr {
    (Ipv4Addr::LOCALHOST, port).into()
}

impl BridgeTable {
    pub fn bridge(self, origin: String) -> Result<Bridge, &'static str> {
        let (listen, send_to) =
            (self.listen.map_or(loopback(0), |it| it.0), self.send_to.map(|it| it.0));
        match send_to {
            Some(to) if to.port() == 0 || to == listen => {
                Err("`send-to` needs the port of the ground software")
            }
            Some(to) if to.is_ipv4() != listen.is_ipv4() => {
                Err("`listen` and `send-to` must be both IPv4 or both IPv6")
            }
            Some(to) if listen.ip().is_loopback() && !to.ip().is_loopback() => {
                Err("to send to another machine, give `listen` an address that can reach it")
            }
            _ => Ok(Bridge {
                device: self.device,
                interface: self.interface,
                listen,
                send_to,
                origin,
            }),
        }
    }
}
