//! Error control (table 3-3).

use std::ops::Range;

use crc::{Algorithm, Crc};

use super::Dialect;
use super::bits::{self, Writer, mask};
use super::integer::Integer;
use crate::model::ErrorControl;

/// ECSS-E-ST-50-52C, 5.2, which the `crc` crate's catalogue lacks.
const RMAP: Algorithm<u8> = Algorithm {
    width: 8,
    poly: 0x07,
    init: 0,
    refin: true,
    refout: true,
    xorout: 0,
    check: 0x20,
    residue: 0,
};

static CRC8: Crc<u8> = Crc::<u8>::new(&RMAP);
static CRC8_CCITT: Crc<u8> = Crc::<u8>::new(&crc::CRC_8_SMBUS);
static CRC16_CCITT: Crc<u16> = Crc::<u16>::new(&crc::CRC_16_IBM_3740);
static CRC16: Crc<u16> = Crc::<u16>::new(&crc::CRC_16_IBM_SDLC);
static CRC32: Crc<u32> = Crc::<u32>::new(&crc::CRC_32_ISO_HDLC);
static CRC32C: Crc<u32> = Crc::<u32>::new(&crc::CRC_32_ISCSI);

/// An error control entry in a packet.
#[derive(Clone, Copy)]
pub(super) struct Control<'a> {
    pub(super) algorithm: ErrorControl,
    pub(super) integer: &'a Integer,
    pub(super) offset: usize,
}

impl Control<'_> {
    /// Its value over the bits in `covered`, of which its own must be zero. A sum takes them in,
    /// and a CRC passes over them.
    pub(super) fn compute(&self, packet: &[u8], covered: Range<usize>, dialect: Dialect) -> u128 {
        let is_sum =
            matches!(self.algorithm, ErrorControl::Checksum | ErrorControl::ChecksumLongitudinal);
        let resume = self.offset + if is_sum { 0 } else { self.integer.bits };
        let mut bytes = Vec::new();
        let mut writer = Writer::new(&mut bytes, covered.len());
        for part in [covered.start..self.offset, resume..covered.end] {
            let whole = if part.start.is_multiple_of(8) { part.len() / 8 } else { 0 };
            writer.push_bytes(&packet[part.start / 8..][..whole]);
            for offset in (part.start + whole * 8..part.end).step_by(64) {
                let size = (part.end - offset).min(64);
                writer.push(bits::read(packet, offset, size), size);
            }
        }
        let bytes = writer.finish();
        let result: u32 = match self.algorithm {
            ErrorControl::Crc8 => CRC8.checksum(bytes).into(),
            ErrorControl::Crc8Ccitt => CRC8_CCITT.checksum(bytes).into(),
            ErrorControl::Crc16Ccitt => CRC16_CCITT.checksum(bytes).into(),
            ErrorControl::Crc16 => CRC16.checksum(bytes).into(),
            ErrorControl::Crc32 => CRC32.checksum(bytes),
            ErrorControl::Crc32c => CRC32C.checksum(bytes),
            ErrorControl::Checksum => {
                bytes.resize(bytes.len().next_multiple_of(4), 0);
                let words = bytes.as_chunks().0.iter().map(|&word| u32::from_be_bytes(word));
                words.fold(0, u32::wrapping_add)
            }
            ErrorControl::ChecksumLongitudinal => {
                let start = if dialect == Dialect::EdsLib { 0xff } else { 0 };
                bytes.iter().fold(start, |sum, byte| sum ^ byte).into()
            }
        };
        u128::from(result) & mask(self.integer.bits)
    }

    pub(super) fn read(&self, packet: &[u8]) -> u128 {
        let Integer { bits, order, .. } = *self.integer;
        order.to_number(bits::read(packet, self.offset, bits), bits)
    }

    pub(super) fn write(&self, packet: &mut [u8], number: u128) {
        let Integer { bits, order, .. } = *self.integer;
        bits::patch(packet, self.offset, bits, order.to_wire(number, bits));
    }
}
