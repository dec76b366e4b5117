//! Parts of a campaign.

use std::ops::Range;
use std::str::FromStr;

use wasmp::campaign::Results;

/// How many stretches of runs a message names.
const LISTED: usize = 50;

/// One of `count` stretches of consecutive runs, whose lengths differ by at most one.
#[derive(Clone, Copy)]
pub struct Shard {
    pub index: u64,
    pub count: u64,
}

impl FromStr for Shard {
    type Err = &'static str;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let number = |text: &str| text.trim().parse::<u64>().ok();
        let both = text.split_once('/').and_then(|(index, count)| number(index).zip(number(count)));
        let (index, count) = both
            .filter(|&(index, count)| index <= count && count > 0)
            .ok_or("write I/N, such as 0/10, where I is at most N")?;
        Ok(Self { index, count })
    }
}

impl Shard {
    /// Its part of so many runs.
    pub fn runs(self, all: u64) -> Range<u64> {
        let start =
            |index: u64| (u128::from(all) * u128::from(index) / u128::from(self.count)) as u64;
        let index = self.index % self.count;
        start(index)..start(index + 1)
    }
}

/// Names those of `runs` that have no row.
pub fn check_whole(results: &Results, runs: Range<u64>) -> Result<(), String> {
    let missing = results.missing(runs);
    let words = missing.iter().take(LISTED).map(|runs| match runs.end - 1 {
        last if last == runs.start => last.to_string(),
        last => format!("{}-{last}", runs.start),
    });
    let words: Vec<_> = words.chain((missing.len() > LISTED).then(|| "and more".into())).collect();
    missing.is_empty().then_some(()).ok_or(format!("runs are missing: {}", words.join(", ")))
}
