//! Versions and their ranges, as OSGi writes them.

use std::fmt;
use std::ops::{Bound, RangeBounds};
use std::str::FromStr;

use crate::Error;

/// Major, minor and micro. An OSGi qualifier is read, but annex D leaves it out of comparisons.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Version([u32; 3]);

impl FromStr for Version {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let wrong = || Error::new(format_args!("`{text}` is not a version, such as 1.4.0"));
        let (mut parts, mut numbers) = (text.trim().splitn(4, '.'), [0; 3]);
        for (number, part) in numbers.iter_mut().zip(&mut parts) {
            *number = part.parse().ok().filter(|_| !part.starts_with('+')).ok_or_else(wrong)?;
        }
        if parts.all(is_token) { Ok(Self(numbers)) } else { Err(wrong()) }
    }
}

impl fmt::Display for Version {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [major, minor, micro] = self.0;
        write!(f, "{major}.{minor}.{micro}")
    }
}

/// Letters, digits, `_` and `-`: a key, a qualifier, or one part of a symbolic name.
pub(crate) fn is_token(text: &str) -> bool {
    !text.is_empty() && text.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '_' | '-'))
}

/// An interval such as `[1.2,2)`, or one version, which means that or any later one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Range(Bound<Version>, Bound<Version>);

impl Range {
    /// Every version.
    pub const ANY: Self = Self(Bound::Unbounded, Bound::Unbounded);

    /// This version or any later one.
    pub fn at_least(version: Version) -> Self {
        Self(Bound::Included(version), Bound::Unbounded)
    }

    /// Whether a version lies in it.
    pub fn contains(&self, version: Version) -> bool {
        (self.0, self.1).contains(&version)
    }
}

impl FromStr for Range {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let text = text.trim();
        let Some(rest) = text.strip_prefix(['[', '(']) else {
            return text.parse().map(Self::at_least);
        };
        let Some((low, high)) = rest.strip_suffix([']', ')']).and_then(|it| it.split_once(','))
        else {
            return Err(Error::new(format_args!("`{text}` is not a range, such as [1.2,2)")));
        };
        let bound = |version: &str, is_closed| {
            version.parse().map(if is_closed { Bound::Included } else { Bound::Excluded })
        };
        Ok(Self(bound(low, text.starts_with('['))?, bound(high, text.ends_with(']'))?))
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (open, low) = match self.0 {
            Bound::Included(low) => ('[', low),
            Bound::Excluded(low) => ('(', low),
            Bound::Unbounded => ('[', Version::default()),
        };
        match self.1 {
            Bound::Included(high) => write!(f, "{open}{low},{high}]"),
            Bound::Excluded(high) => write!(f, "{open}{low},{high})"),
            Bound::Unbounded => low.fmt(f),
        }
    }
}
