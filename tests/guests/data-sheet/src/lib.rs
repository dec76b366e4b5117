//! A model that holds its data sheets in strings.

use std::sync::LazyLock;

use wasmp_sdk::prelude::*;
use wasmp_seds::{Codec, Dialect, Loader, Sheets, TypeId};

static WHEEL: LazyLock<(Sheets, TypeId, Codec)> = LazyLock::new(|| {
    let loader = Loader::new().text("wheel.xml", include_str!("../sheets/wheel.xml"));
    let loader = loader.text("space-packet.xml", include_str!("../sheets/space-packet.xml"));
    let sheets = loader.define("APID", "0x42").load().unwrap();
    let ty = sheets.find_type("Wheel/SetSpeed").unwrap();
    let codec = Codec::new(&sheets, ty, Dialect::Standard).unwrap();
    (sheets, ty, codec)
});

/// Sends a command to itself, over a link that may flip bits.
#[derive(Model)]
#[smp(uuid = "5ed50000-0000-4000-8000-000000000001")]
pub struct Loopback {
    /// The speed to send.
    speed: Field<i64>,
    /// The bits to flip in the first byte of the speed.
    noise: Field<u8>,
    /// The packet's last two bytes.
    crc: Field<u16>,
    /// The speed that arrived.
    received: Field<i64>,
}

#[methods]
impl Loopback {
    #[entry_point(every = "1s")]
    fn exchange(&self) {
        let (sheets, ty, codec) = &*WHEEL;
        let mut command = sheets.initial(*ty);
        sheets.set(&mut command, "Speed", self.speed.get()).unwrap();
        let mut packet = codec.encode(&command).unwrap();
        self.crc.set(u16::from_be_bytes(*packet.last_chunk().unwrap()));
        packet[7] ^= self.noise.get();
        match codec.decode(&packet) {
            Ok(value) => {
                self.received
                    .set(sheets.get(&value, "Speed").unwrap().as_integer().unwrap() as i64);
            }
            Err(error) => logger::warning(error),
        }
    }
}

package!(Wire: Loopback);
