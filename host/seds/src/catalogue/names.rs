//! SMP names, ids and UUIDs for what a sheet names.

use std::collections::BTreeSet;

use wasmp_smdl::Named;
use wasmp_types::{Uuid, is_cpp_keyword, uuid};

use crate::Sheets;
use crate::model::{About, Package};

/// The UUID of the type with this qualified SMP name, such as `a::b::C`.
pub fn uuid(name: &str) -> Uuid {
    const SEDS: Uuid = uuid!("7c1f0f0e-6a54-4f5b-9a43-5ed5876c0b10");
    Uuid::new_v5(&SEDS, name.as_bytes())
}

/// The ids that are taken. An id is the qualified name, with dots.
pub(super) struct Names(BTreeSet<String>);

impl Names {
    pub(super) fn new(sheets: &Sheets) -> Self {
        let paths = sheets.packages().map(|(_, package)| namespace(package));
        Self(
            paths
                .flat_map(|path| (1..=path.len()).map(move |depth| path[..depth].join(".")))
                .collect(),
        )
    }

    /// Takes a name in `owner`, with a number after it if it is taken already.
    pub(super) fn member(&mut self, owner: &str, name: &str, about: &About) -> Named {
        let plain = identifier(name);
        let mut names =
            [plain.clone()].into_iter().chain((2..).map(|number: u64| format!("{plain}_{number}")));
        let name = names.find(|name| self.0.insert(format!("{owner}.{name}"))).unwrap_or_default();
        Named {
            id: format!("{owner}.{name}"),
            name,
            description: description(about),
            ..Named::default()
        }
    }
}

pub(super) fn namespace(package: &Package) -> Vec<String> {
    package.about.name.split('/').map(identifier).collect()
}

pub(super) fn identifier(name: &str) -> String {
    let name = name.replace(|c: char| !c.is_ascii_alphanumeric(), "_");
    let start = if name.starts_with(|c: char| c.is_ascii_alphabetic()) { "" } else { "X" };
    format!("{start}{name}{}", if is_cpp_keyword(&name) { "_" } else { "" })
}

pub(super) fn description(about: &About) -> Option<String> {
    let text = format!("{}\n\n{}", about.summary, about.description);
    Some(text.trim().to_owned()).filter(|text| !text.is_empty())
}
