//! A project's name, and the templates that it goes into.

use std::path::Path;

use heck::{ToSnakeCase, ToUpperCamelCase};
use uuid::Uuid;

use crate::files::Files;
use crate::{Error, Result};

/// The names of crates that every project uses, and one that no namespace can have.
const TAKEN: &[&str] = &[
    "self",
    "std",
    "core",
    "wasmp_bench",
    "wasmp_kernel",
    "wasmp_sdk",
    "wasmp_sdk_macros",
    "wasmp_types",
];

/// An ASCII letter, then letters, digits, `-` and `_`: safe in a path, in XML and in any source.
pub(crate) struct Name(String);

impl Name {
    /// The name that suits a folder: its own, with `-` for whatever else it has.
    pub fn of(folder: &Path) -> Result<Self> {
        let whole = std::path::absolute(folder).unwrap_or_default();
        let last = whole.file_name().unwrap_or_default().to_string_lossy();
        let words = last.split(|c: char| !c.is_ascii_alphanumeric() && c != '_');
        let name = Self(words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join("-"));
        if !name.0.starts_with(|c: char| c.is_ascii_alphabetic()) {
            return Err(Error::in_file(
                folder,
                "a project's name starts with a letter from a to z",
            ));
        }
        if TAKEN.contains(&&*name.snake()) {
            return Err(Error::in_file(
                folder,
                "a project's own code needs this name; take another",
            ));
        }
        Ok(name)
    }

    /// Such as `reaction_wheel`.
    pub fn snake(&self) -> String {
        self.0.to_snake_case()
    }

    /// Such as `ReactionWheel`: the SMP package, and the namespace of its models.
    pub fn namespace(&self) -> String {
        self.0.to_upper_camel_case()
    }

    /// Files from pairs of a path and a template. In both, `{{name}}`, `{{snake}}` and
    /// `{{Namespace}}` stand for the name, and each `{{uuid}}` for a new random UUID.
    pub fn fill(&self, templates: &[(&str, &str)]) -> Files {
        let fill = |template: &str| {
            let mut text = template
                .replace("{{name}}", &self.0)
                .replace("{{snake}}", &self.snake())
                .replace("{{Namespace}}", &self.namespace());
            while text.contains("{{uuid}}") {
                text = text.replacen("{{uuid}}", &Uuid::new_v4().to_string(), 1);
            }
            text
        };
        templates.iter().map(|(path, text)| (fill(path), fill(text).into_bytes())).collect()
    }
}
