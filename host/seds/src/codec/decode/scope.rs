//! Holds length and error control entries against the container that they cover.

use super::Decoder;
use crate::codec::PacketErrorKind::{ErrorControl, Length};
use crate::codec::control::Control;
use crate::codec::error::Fault;
use crate::codec::plan::{Slot, is_length};
use crate::{Value, limits};

/// The container that length and error control entries cover.
#[derive(Clone, Default)]
pub(super) struct Scope<'a> {
    pub(super) start: usize,
    /// Where the nearest length entry says that its container ends.
    pub(super) end: Option<usize>,
    /// The bytes that a length entry has declared, and its offset.
    pub(super) length: Option<(f64, usize)>,
    pub(super) controls: Vec<Control<'a>>,
}

impl Decoder<'_> {
    /// Notes the length that an entry gives.
    pub(super) fn declare(&mut self, slot: &Slot, raw: &Value, offset: usize) -> Result<(), Fault> {
        let integer = raw.as_integer().and_then(|raw| i64::try_from(raw).ok());
        let bytes = integer.and_then(|raw| slot.length_of(raw));
        let bytes = bytes
            .ok_or_else(|| Fault::new(Length, offset, format!("{raw} stands for no length")))?;
        self.scope.end =
            Some(self.scope.start + ((bytes + 0.5) as usize).min(limits::PACKET_BYTES) * 8);
        match *self.scope.length.get_or_insert((bytes, offset)) {
            (first, _) if (first - bytes).abs() < 0.5 => Ok(()),
            (first, _) => Err(Fault::new(
                Length,
                offset,
                format!("it says {bytes} bytes, but an earlier length says {first}"),
            )),
        }
    }

    /// Checks the length and error control entries of the container that ends here.
    #[inline]
    pub(super) fn close(&mut self) -> Result<(), Fault> {
        let bytes = (self.offset - self.scope.start).div_ceil(8);
        match self.scope.length {
            Some((declared, offset)) if !is_length(declared, bytes) => Err(Fault::new(
                Length,
                offset,
                format!("it says {declared} bytes, but the container takes {bytes}"),
            )
            .late()),
            _ if self.scope.controls.is_empty() => Ok(()),
            _ => self.verify(),
        }
    }

    /// Each entry was computed while it and those after it were still zero.
    fn verify(&self) -> Result<(), Fault> {
        let skipped = self.scope.start / 8 * 8;
        let mut copy = self.bytes[skipped / 8..self.offset.div_ceil(8)].to_vec();
        let controls = || {
            self.scope
                .controls
                .iter()
                .map(|it| (it, Control { offset: it.offset - skipped, ..*it }))
        };
        controls().for_each(|(_, moved)| moved.write(&mut copy, 0));
        for (control, moved) in controls() {
            let right = moved.compute(
                &copy,
                self.scope.start - skipped..self.offset - skipped,
                self.codec.dialect,
            );
            let found = control.read(self.bytes);
            if found != right {
                let message = format!(
                    "wrong `{}`: it is {found:#x}, but the packet gives {right:#x}",
                    control.algorithm
                );
                return Err(Fault::new(ErrorControl, control.offset, message).late());
            }
            moved.write(&mut copy, found);
        }
        Ok(())
    }
}
