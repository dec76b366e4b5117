//! Randomness that follows from the seed and is part of a breakpoint.

use std::collections::BTreeMap;

use crate::{Kernel, PackageId, Result};

/// One stream for each package name, so that adding a package changes no other's numbers.
#[derive(Clone, Debug, PartialEq, serde::Serialize, serde::Deserialize)]
pub(crate) struct Streams {
    pub seed: u64,
    pub states: BTreeMap<String, u64>,
}

impl Streams {
    pub fn new(seed: u64) -> Self {
        Self { seed, states: BTreeMap::new() }
    }
}

/// SplitMix64. It is written out because a breakpoint must continue the same in every release.
fn next(state: &mut u64) -> u64 {
    *state = state.wrapping_add(0x9e37_79b9_7f4a_7c15);
    let z = (*state ^ *state >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let z = (z ^ z >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
    z ^ z >> 31
}

impl Kernel {
    /// The next 64 bits of a package's random stream. They are not fit for secrets.
    #[doc(hidden)]
    pub fn random(&self, package: PackageId) -> Result<u64> {
        let name = self.loaded(package)?.package.name();
        let Streams { seed, states } = &mut *self.random.borrow_mut();
        let start = |name: &String| {
            name.bytes().fold(*seed, |mut state, byte| next(&mut state) ^ u64::from(byte))
        };
        Ok(next(states.entry(name).or_insert_with_key(start)))
    }

    /// The seed that the streams follow from, which a restore brings back.
    pub fn seed(&self) -> u64 {
        self.random.borrow().seed
    }

    /// Starts every stream again from another seed, so that runs can branch from one breakpoint.
    pub fn reseed(&self, seed: u64) {
        self.random.replace(Streams::new(seed));
    }
}
