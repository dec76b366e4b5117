//! The reaction wheel's CCSDS space packets, as `wheel.xml` lays them out.

use crc::{CRC_16_IBM_3740, Crc};

const CRC: Crc<u16> = Crc::<u16>::new(&CRC_16_IBM_3740);

const APID: u16 = 66;
const TELECOMMAND: u16 = 1 << 12;
const UNSEGMENTED: u16 = 3 << 14;
const SET_SPEED: u8 = 1;

/// The telecommand with this sequence number that sets the speed, in rpm.
pub fn set_speed(number: u32, speed: i16) -> Vec<u8> {
    // The length is that of the function, the speed and the CRC, less one.
    let header = [TELECOMMAND | APID, UNSEGMENTED | (number % (1 << 14)) as u16, 4];
    let mut packet: Vec<_> = header.into_iter().flat_map(u16::to_be_bytes).collect();
    packet.push(SET_SPEED);
    packet.extend(speed.to_be_bytes());
    packet.extend(CRC.checksum(&packet).to_be_bytes());
    packet
}

/// The speed in a status packet, unless that is damaged.
pub fn reported_speed(packet: &[u8]) -> Option<i16> {
    let speed = packet.get(6..)?.first_chunk()?;
    (CRC.checksum(packet) == 0).then_some(i16::from_be_bytes(*speed))
}
