//! `SMP.MF` (annex D).

use std::fmt;
use std::path::Path;

use crate::version::is_token;
use crate::{Error, Requirement, Version, requirements};

/// The name of the manifest in a bundle.
pub const MANIFEST: &str = "SMP.MF";

/// The keys of table 6-9 that must be there. It also lists `Bundle-Version`, but gives a default.
const MANDATORY: [&str; 6] = [
    "Bundle-ManifestVersion",
    "Bundle-SymbolicName",
    "Bundle-Name",
    "Bundle-Description",
    "Bundle-Vendor",
    "Bundle-Copyright",
];

/// Our own key, for the version of what we add to the standard's bundle. Without it, that is 1.
const FORMAT: &str = "Wasmp-Format";
const LATEST_FORMAT: u32 = 1;

/// What a bundle says about itself. It prints as `SMP.MF`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Manifest {
    headers: Vec<(String, String)>,
    name: String,
    version: Version,
    requirements: Vec<Requirement>,
}

impl Manifest {
    /// A complete manifest. What cannot be in a symbolic name becomes `-`.
    pub fn new(name: &str) -> Self {
        let word = |part: &str| {
            let pieces = part.split(|c: char| !is_token(c.encode_utf8(&mut [0; 4])));
            pieces.filter(|piece| !piece.is_empty()).collect::<Vec<_>>().join("-")
        };
        let words: Vec<_> = name.split('.').map(word).filter(|word| !word.is_empty()).collect();
        let name = if words.is_empty() { "bundle".into() } else { words.join(".") };
        let format = &LATEST_FORMAT.to_string();
        let values = ["2", &name, &name, "SMP models", "Not stated", "Not stated", "0.0.0", format];
        let keys = MANDATORY.into_iter().chain(["Bundle-Version", FORMAT]);
        let headers = keys.zip(values).map(|(key, value)| (key.into(), value.into())).collect();
        Self { headers, name, ..Self::default() }
    }

    /// Reads a manifest, which must have every mandatory key. `file` is for messages.
    pub fn parse(file: &Path, bytes: &[u8]) -> Result<Self, Error> {
        let mut manifest = Self::default();
        manifest.merge(file, bytes)?;
        let missing: Vec<_> =
            MANDATORY.into_iter().filter(|key| manifest.get(key).is_none()).collect();
        if missing.is_empty() {
            return Ok(manifest);
        }
        Err(Error::in_file(
            file,
            format_args!("mandatory keys are missing: {}", missing.join(", ")),
        ))
    }

    /// Sets the keys that some lines of a manifest have.
    pub fn merge(&mut self, file: &Path, bytes: &[u8]) -> Result<(), Error> {
        let at = |line: usize, column: usize, problem: &dyn fmt::Display| {
            Error::new(format_args!("{}:{line}:{column}: {problem}", file.display()))
        };
        let text = String::from_utf8_lossy(bytes).replace("\r\n", "\n");
        let mut headers: Vec<(usize, &str, String)> = Vec::new();
        for (line, number) in text.trim_start_matches('\u{feff}').split(['\n', '\r']).zip(1..) {
            if let Some(column) = line.chars().position(|c| matches!(c, '\0' | '\u{fffd}')) {
                return Err(at(number, column + 1, &"this is not ASCII; save the file as ASCII"));
            }
            match (line.strip_prefix(' '), headers.last_mut(), line.split_once(':')) {
                // Sections for single files may follow a blank line, and mean nothing here.
                (_, Some(_), Some(("Name", _))) => break,
                _ if line.trim().is_empty() => {}
                (Some(rest), Some((.., value)), _) => value.push_str(rest),
                (.., Some((key, value))) if is_token(key) => {
                    if headers.iter().any(|(_, known, _)| known.eq_ignore_ascii_case(key)) {
                        return Err(at(number, 1, &format_args!("{key} is given twice")));
                    }
                    headers.push((number, key, value.into()));
                }
                _ => return Err(at(number, 1, &"write each line as `Key: Value`")),
            }
        }
        // A later format may write other keys in ways that look wrong here.
        let format = headers.iter().find(|(_, key, _)| key.eq_ignore_ascii_case(FORMAT));
        let set = |manifest: &mut Self, (line, key, value): &(usize, &str, String)| {
            let column = key.len() + 2 + value.len() - value.trim_start().len();
            manifest.set(key, value).map_err(|problem| at(*line, column, &problem))
        };
        format.map_or(Ok(()), |header| set(&mut Self::default(), header))?;
        headers.iter().try_for_each(|header| set(self, header))
    }

    /// Sets a key, in any letter case.
    pub fn set(&mut self, key: &str, value: &str) -> Result<(), Error> {
        let value = value.trim();
        if !is_token(key) || value.contains(|c: char| c.is_control() && c != '\t') {
            return Err(Error::new(format_args!("`{key}: {value}` is not one line of a manifest")));
        }
        match &*key.to_ascii_lowercase() {
            "bundle-manifestversion" if value != "2" => {
                return Err(Error::new("Bundle-ManifestVersion must be 2"));
            }
            "wasmp-format" => check_format(value)?,
            "bundle-symbolicname" => self.name = symbolic_name(value)?.into(),
            "bundle-version" => self.version = value.parse()?,
            "require-bundle" => self.requirements = requirements::parse(value)?,
            _ => {}
        }
        match self.headers.iter_mut().find(|(known, _)| known.eq_ignore_ascii_case(key)) {
            Some((_, known)) => *known = value.into(),
            None => self.headers.push((key.into(), value.into())),
        }
        Ok(())
    }

    /// The value of a key, in any letter case.
    pub fn get(&self, key: &str) -> Option<&str> {
        let mut headers = self.headers.iter();
        headers.find(|(known, _)| known.eq_ignore_ascii_case(key)).map(|(_, value)| &**value)
    }

    /// Adds a bundle to `Require-Bundle`, in place of any of the same name.
    pub fn require(&mut self, requirement: Requirement) -> Result<(), Error> {
        let others = self.requirements.iter().filter(|other| other.name != requirement.name);
        let all: Vec<_> = others.chain([&requirement]).map(Requirement::to_string).collect();
        self.set("Require-Bundle", &all.join(", "))
    }

    /// `Bundle-SymbolicName`.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// `Bundle-Version`.
    pub fn version(&self) -> Version {
        self.version
    }

    /// `Require-Bundle`.
    pub fn requirements(&self) -> &[Requirement] {
        &self.requirements
    }

    /// Its name and version, for a message.
    pub fn to_label(&self) -> String {
        format!("{} {}", self.name, self.version)
    }
}

impl fmt::Display for Manifest {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.headers.iter().try_for_each(|(key, value)| writeln!(f, "{key}: {value}"))
    }
}

fn check_format(value: &str) -> Result<(), Error> {
    match value.parse() {
        Ok(1..=LATEST_FORMAT) => Ok(()),
        Ok(0) | Err(_) => Err(Error::new(format_args!("{FORMAT} is a number from 1 on"))),
        Ok(later) => Err(Error::new(format_args!(
            "this bundle has format {later}, and this wasmp reads up to {LATEST_FORMAT}; use a later release"
        ))),
    }
}

/// The name at the start of a clause, whose parameters follow a `;`.
pub(crate) fn symbolic_name(clause: &str) -> Result<&str, Error> {
    let name = clause.split(';').next().unwrap_or_default().trim();
    name.split('.').all(is_token).then_some(name).ok_or_else(|| {
        Error::new(format_args!("`{name}` is not a symbolic name, such as org.example.power"))
    })
}
