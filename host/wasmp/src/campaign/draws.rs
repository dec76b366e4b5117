//! The random numbers of a campaign.
//!
//! docs/campaigns.md promises this very method for every release and platform. That is why it uses
//! no generator or distribution of a crate: those may change their streams.

use sha2::{Digest, Sha256};

/// The numbers of one name in one run.
pub(super) struct Draws {
    prefix: String,
    count: u64,
}

impl Draws {
    pub fn new(seed: u64, run: u64, name: &str) -> Self {
        Self { prefix: format!("{seed} {run} {name}"), count: 0 }
    }

    fn word(&mut self) -> u64 {
        let digest = Sha256::digest(format!("{} {}", self.prefix, self.count));
        self.count += 1;
        digest[..8].iter().fold(0, |word, &byte| word << 8 | u64::from(byte))
    }

    /// A seed for the models. It has 48 bits, which a spreadsheet keeps exactly.
    pub fn seed(&mut self) -> u64 {
        self.word() >> 16
    }

    /// From 0 up to, but never, 1.
    pub fn fraction(&mut self) -> f64 {
        (self.word() >> 11) as f64 / (1u64 << 53) as f64
    }

    /// From 0 up to, but never, `count`, which is at most 2^64.
    pub fn below(&mut self, count: u128) -> u64 {
        ((u128::from(self.word()) * count) >> 64) as u64
    }

    /// A standard normal, by the ratio of uniforms. The result comes from arithmetic that IEEE 754
    /// fixes to the last bit; the logarithm only accepts or rejects it.
    pub fn normal(&mut self) -> f64 {
        const ROOT_OF_2_OVER_E: f64 = 0.857_763_884_960_706_8;
        loop {
            let u = 1.0 - self.fraction();
            let z = ROOT_OF_2_OVER_E * (2.0 * self.fraction() - 1.0) / u;
            if z * z <= -4.0 * libm::log(u) {
                return z;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const COUNT: usize = 20_000;

    /// Whether the Kolmogorov-Smirnov test accepts a run's first draw as of this law, at 0.1%.
    fn follows(draw: impl Fn(Draws) -> f64, cdf: impl Fn(f64) -> f64) -> bool {
        let mut sample: Vec<_> =
            (0..COUNT).map(|run| draw(Draws::new(1, run as u64, "x"))).collect();
        sample.sort_by(f64::total_cmp);
        let gap = |(rank, &x): (usize, &f64)| (cdf(x) - (rank as f64 + 0.5) / COUNT as f64).abs();
        sample.iter().enumerate().map(gap).fold(0.0, f64::max) < 1.95 / (COUNT as f64).sqrt()
    }

    #[test]
    fn fractions_are_uniform() {
        assert!(follows(|mut draws| draws.fraction(), |x| x));
    }

    #[test]
    fn normals_follow_the_error_function_and_no_wider_one() {
        let cdf = |sigma: f64| move |z: f64| 0.5 * libm::erfc(-z / sigma / 2f64.sqrt());
        assert!(follows(|mut draws| draws.normal(), cdf(1.0)));
        assert!(!follows(|mut draws| draws.normal(), cdf(1.1)));
    }

    #[test]
    fn names_and_neighbouring_runs_are_uncorrelated() {
        let normal = |run: usize, name| Draws::new(1, run as u64, name).normal();
        for (step, other) in [(0, "y"), (1, "x")] {
            let sum: f64 = (0..COUNT).map(|run| normal(run, "x") * normal(run + step, other)).sum();
            assert!(sum.abs() < 3.3 * (COUNT as f64).sqrt(), "{sum}");
        }
    }
}
