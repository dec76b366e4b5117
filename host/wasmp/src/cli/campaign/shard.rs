//! Parts of a campaign.

use std::ops::Range;
use std::path::{Path, PathBuf};
use std::str::FromStr;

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

    /// `runs.csv` becomes `runs-3.csv`.
    pub fn name(self, file: &Path) -> PathBuf {
        let mut name = file.file_stem().unwrap_or_default().to_owned();
        name.push(format!("-{}", self.index));
        file.with_file_name(name).with_added_extension(file.extension().unwrap_or_default())
    }
}

/// Such as `3, 10-19`.
pub fn list(runs: &[Range<u64>]) -> String {
    let words = runs.iter().take(LISTED).map(|runs| match runs.end - 1 {
        last if last == runs.start => last.to_string(),
        last => format!("{}-{last}", runs.start),
    });
    words.chain((runs.len() > LISTED).then(|| "and more".into())).collect::<Vec<_>>().join(", ")
}
