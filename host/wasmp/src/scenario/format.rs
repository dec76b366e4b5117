//! The version of the format of scenarios, and so of journals.

use serde::Deserialize;

/// The key `format`, if this release can read such a file.
#[derive(Deserialize)]
#[serde(try_from = "u32")]
pub(crate) struct FileFormat;

impl FileFormat {
    pub const LATEST: u32 = 1;

    /// Looks at that key alone, as a later format may have others that are unknown here.
    pub(super) fn check(text: &str) -> Result<(), toml::de::Error> {
        #[derive(Deserialize)]
        struct Head {
            #[serde(rename = "format")]
            _format: Option<FileFormat>,
        }
        toml::from_str::<Head>(text).map(drop)
    }
}

impl TryFrom<u32> for FileFormat {
    type Error = String;

    fn try_from(format: u32) -> Result<Self, String> {
        match format {
            0 => Err("formats are numbered from 1".into()),
            1..=Self::LATEST => Ok(Self),
            _ => Err(format!(
                "this file has format {format}, and this wasmp reads up to {}; use a later release",
                Self::LATEST
            )),
        }
    }
}
