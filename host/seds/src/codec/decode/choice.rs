//! Chooses the concrete container that a packet is (4.7).

use super::Decoder;
use crate::codec::PacketErrorKind::{Ambiguous, Limit, Mismatch};
use crate::codec::error::Fault;
use crate::codec::plan::{Choice, Record};
use crate::{Value, limits};

impl<'a> Decoder<'a> {
    /// Tries each candidate, and then `finish`. Of those that fit, the one that demands most wins,
    /// and a container wins over its own base. A tie is an error unless `any_will_do`.
    pub(super) fn choose(
        &mut self,
        choice: &'a Choice,
        any_will_do: bool,
        value: &mut Value,
        finish: impl Fn(&mut Decoder) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        if self.depth >= limits::CHOICES {
            return Err(self.fault(
                Limit,
                format!("over the limit of {} nested abstract containers", limits::CHOICES),
            ));
        }
        let attempt = |record: &'a Record, value: &mut Value| {
            self.spend(1 + record.slots.len())?;
            let mut decoder = self.clone();
            decoder.depth += 1;
            decoder.record(record, value)?;
            decoder.depth -= 1;
            finish(&mut decoder).map(|()| decoder)
        };
        let mut failures = Vec::new();
        if let Some(own) = &choice.own {
            match attempt(own, value) {
                Ok(decoder) => {
                    *self = decoder;
                    return Ok(());
                }
                Err(fault) => failures.push((own, fault, std::mem::take(value))),
            }
        }
        let mut fits = Vec::new();
        for (record, lineage) in &choice.candidates {
            let mut value = Value::Absent;
            match attempt(record, &mut value) {
                Ok(decoder) => fits.push((record, lineage, decoder, value)),
                Err(fault) if fault.error().kind == Limit => return Err(fault),
                Err(fault) => failures.push((record, fault, value)),
            }
        }

        let most = fits.iter().map(|(record, ..)| record.demands).max();
        let bases: Vec<_> = fits.iter().flat_map(|(_, lineage, ..)| &lineage[1..]).collect();
        fits.retain(|(record, ..)| Some(record.demands) == most && !bases.contains(&&record.ty));
        if fits.len() > 1 && !any_will_do {
            let names: Vec<_> = fits.iter().map(|(record, ..)| record.name.as_str()).collect();
            return Err(self
                .fault(Ambiguous, format!("the packet could be any of `{}`", names.join("`, `"))));
        } else if let Some((.., decoder, found)) = fits.into_iter().next() {
            (*self, *value) = (decoder, found);
            return Ok(());
        }

        // What is wrong with the container that the packet was most likely meant to be.
        let likeliest = failures.into_iter().rev().max_by_key(|(record, fault, _)| {
            let error = fault.error();
            let met = if error.kind == Mismatch { 0 } else { 1 + record.demands };
            (met, error.offset)
        });
        let Some((_, mut fault, partial)) = likeliest else {
            return Err(self.fault(Mismatch, "no container fits".into()));
        };
        *value = partial;
        if choice.own.is_none() && fault.error().kind == Mismatch {
            fault.explain(&format!("the packet is no container that extends `{}`", choice.name));
        }
        Err(fault)
    }
}
