//! Bits in bytes, the most significant first.

use crate::model::ByteOrder;

/// A number whose low `bits` are ones.
pub(super) fn mask(bits: usize) -> u128 {
    u128::MAX.checked_shr(128 - bits as u32).unwrap_or(0)
}

/// Up to 128 bits from `offset`, which must lie within `bytes`.
pub(super) fn read(bytes: &[u8], offset: usize, bits: usize) -> u128 {
    let end = offset + bits;
    (offset / 8..end.div_ceil(8)).fold(0, |value, index| {
        let (from, to) = (offset.max(index * 8), end.min(index * 8 + 8));
        value << (to - from) | u128::from(bytes[index] >> (index * 8 + 8 - to)) & mask(to - from)
    })
}

/// Replaces up to 128 bits from `offset`.
pub(super) fn patch(bytes: &mut [u8], offset: usize, bits: usize, value: u128) {
    for (shift, at) in (offset..offset + bits).rev().enumerate() {
        let bit = 0x80 >> (at % 8);
        bytes[at / 8] =
            if value >> shift & 1 == 1 { bytes[at / 8] | bit } else { bytes[at / 8] & !bit };
    }
}

/// How the bytes of a number are arranged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Order {
    Big,
    /// Whole bytes from the low end, then the bits that are left.
    Little,
    /// The low bits that are over, then whole bytes, as EdsLib has it.
    LittleOddFirst,
}

impl Order {
    pub(super) fn new(order: ByteOrder, dialect: super::Dialect) -> Self {
        match (order, dialect) {
            (ByteOrder::BigEndian, _) => Self::Big,
            (_, super::Dialect::Standard) => Self::Little,
            (_, super::Dialect::EdsLib) => Self::LittleOddFirst,
        }
    }

    pub(super) fn to_wire(self, value: u128, bits: usize) -> u128 {
        let (odd, whole) = (bits % 8, bits / 8 * 8);
        match self {
            Self::Big => value,
            Self::Little => reversed(value, whole) << odd | value.unbounded_shr(whole as u32),
            Self::LittleOddFirst => {
                (value & mask(odd)).unbounded_shl(whole as u32) | reversed(value >> odd, whole)
            }
        }
    }

    /// Each little-endian arrangement undoes the other.
    pub(super) fn to_number(self, wire: u128, bits: usize) -> u128 {
        match self {
            Self::Big => wire,
            Self::Little => Self::LittleOddFirst.to_wire(wire, bits),
            Self::LittleOddFirst => Self::Little.to_wire(wire, bits),
        }
    }
}

/// The bytes of the low `bits`, in the other order.
fn reversed(value: u128, bits: usize) -> u128 {
    value.swap_bytes().unbounded_shr(128 - bits as u32)
}

/// Appends bits to bytes, eight bytes at a time.
pub(super) struct Writer<'a> {
    bytes: &'a mut Vec<u8>,
    /// The bits that wait, at the high end.
    word: u64,
    waiting: u32,
}

impl<'a> Writer<'a> {
    pub(super) fn new(bytes: &'a mut Vec<u8>, expected_bits: usize) -> Self {
        bytes.clear();
        bytes.reserve(expected_bits / 8 + 8);
        Self { bytes, word: 0, waiting: 0 }
    }

    pub(super) fn offset(&self) -> usize {
        self.bytes.len() * 8 + self.waiting as usize
    }

    /// Appends the high `bits` of `word`, whose other bits are zero.
    #[inline]
    pub(super) fn push_high(&mut self, word: u64, bits: u32) {
        self.word |= word >> self.waiting;
        self.waiting += bits;
        if self.waiting >= 64 {
            self.bytes.extend_from_slice(&self.word.to_be_bytes());
            self.waiting -= 64;
            self.word = word.unbounded_shl(bits - self.waiting);
        }
    }

    /// Appends the low `bits` of `value`, with as many zeros before them as that takes.
    pub(super) fn push(&mut self, value: u128, mut bits: usize) {
        while bits > 0 {
            let now = bits.min(64);
            bits -= now;
            self.push_high((value.unbounded_shr(bits as u32) as u64) << (64 - now), now as u32);
        }
    }

    pub(super) fn push_bytes(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.push_high(u64::from(byte) << 56, 8));
    }

    pub(super) fn finish(self) -> &'a mut Vec<u8> {
        let length = self.offset().div_ceil(8);
        self.bytes.extend_from_slice(&self.word.to_be_bytes());
        self.bytes.truncate(length);
        self.bytes
    }
}
